import { ExceptionHandler, ResponseStatus, RestControllerAdvice } from 'beanwire/web';
import { NoSuchOrder, OrderRefused } from '../orders/order.js';

/** Gives the errors of the orders, which know nothing of HTTP, their statuses. */
@RestControllerAdvice
export class ErrorAdvice {
  @ExceptionHandler(OrderRefused)
  @ResponseStatus(409)
  refused({ message }: OrderRefused): object {
    return { message };
  }

  @ExceptionHandler(NoSuchOrder)
  @ResponseStatus(404)
  notFound({ message }: NoSuchOrder): object {
    return { message };
  }
}

import { BeansError } from 'beanwire';
import { ExceptionHandler, ResponseStatus, RestControllerAdvice } from 'beanwire/web';
import { NoSuchOrder, OrderRefused } from '../orders/order.js';

/** Gives the errors of the orders, which know nothing of HTTP, their statuses. Any other is logged, and gets a bare 500. */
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

  /** After any other failure the client may simply try again. After this one, that could order twice. */
  @ExceptionHandler(BeansError)
  @ResponseStatus(503)
  outcomeUnknown(error: BeansError): object {
    if (error.problems[0].code !== 'commit-unknown') throw error;
    return { outcome: 'unknown', message: 'This may or may not have been stored. Look before you try again.' };
  }
}

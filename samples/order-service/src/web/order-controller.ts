import { Inject } from 'beanwire';
import {
  BindException,
  GetMapping,
  InitBinder,
  PostMapping,
  RequestMapping,
  ResponseStatus,
  RestController,
  type WebDataBinder,
  type WebRequest,
} from 'beanwire/web';
import { OrderService } from '../orders/order-service.js';
import type { Line, Order } from '../orders/order.js';
import { Customer } from './customer.js';

type GivenLine = Partial<Line> | null;
type AboutOrder = WebRequest<{ params: { id: number } }>;
type NewOrder = WebRequest<{ body: { lines?: GivenLine[] | null } | null | undefined }>;

@RestController
@RequestMapping('/orders')
@Inject(OrderService, Customer)
export class OrderController {
  constructor(
    private readonly orders: OrderService,
    private readonly customer: Customer,
  ) {}

  @InitBinder
  bind(binder: WebDataBinder): void {
    binder.params({ id: Number }).body({ lines: [{ sku: String, quantity: Number }] });
  }

  @PostMapping
  @ResponseStatus(201)
  place({ body }: NewOrder): Promise<Order> {
    return this.orders.place(this.customer.name, completeLines(body?.lines ?? []));
  }

  @GetMapping('/{id}')
  find({ params }: AboutOrder): Promise<Order> {
    return this.orders.find(this.customer.name, params.id);
  }

  @PostMapping('/{id}/payment')
  pay({ params }: AboutOrder): Promise<Order> {
    return this.orders.pay(this.customer.name, params.id);
  }
}

function completeLines(given: readonly GivenLine[]): Line[] {
  const lines = given.flatMap((line) => {
    const { sku, quantity = 0 } = line ?? {};
    return sku && Number.isInteger(quantity) && quantity >= 1 && quantity <= 1000 ? { sku, quantity } : [];
  });
  if (lines.length > 0 && lines.length === given.length) return lines;
  throw new BindException([
    { field: 'body.lines', message: 'Expected lines, each with a sku and a quantity of 1 to 1000.' },
  ]);
}

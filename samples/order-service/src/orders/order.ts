export interface Line {
  readonly sku: string;
  readonly quantity: number;
}

export interface Order {
  readonly id: number;
  readonly customer: string;
  readonly lines: readonly Line[];
  readonly cents: number;
  readonly state: 'open' | 'paid' | 'cancelled';
}

export class OrderPaid {
  constructor(readonly order: Order) {}
}

/** The request is understood, and cannot be met. */
export class OrderRefused extends Error {}

export class NoSuchOrder extends OrderRefused {
  constructor(id: number) {
    super(`You have no order ${id}.`);
  }
}

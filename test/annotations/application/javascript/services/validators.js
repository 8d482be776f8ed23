import { annotate, Component, Implements, Order } from 'beanwire';
import { Validator } from '../shared.js';

export class AddressValidator {
  name = 'address';
}
annotate(AddressValidator, Component, Implements(Validator), Order(2));

export class StockValidator {
  static interfaces = [Validator];
  name = 'stock';
}
annotate(StockValidator, Component(), Order(1));

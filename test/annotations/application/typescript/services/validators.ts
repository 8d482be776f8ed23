import { Component, Implements, Order } from 'beanwire';
import { Validator } from '../annotations.js';

@Component
@Implements(Validator)
@Order(2)
export class AddressValidator {
  name = 'address';
}

@Component()
@Order(1)
export class StockValidator {
  static interfaces = [Validator];
  name = 'stock';
}

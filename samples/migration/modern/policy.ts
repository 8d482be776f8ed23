import { Value } from 'beanwire';

export class Policy {
  @Value('${loans.days:14}') days = 0;
  @Value('${loans.limit:5}') limit = 0;
}

import { annotate, Autowired, EventListener, Service, Value } from 'beanwire';
import { log, OrderPlaced } from '../shared.js';
import { Orders } from './orders.js';

export class Mailer {
  retries = 0;

  thank(event) {
    log.push(`thanks for ${event.total}`);
  }
}
annotate(Mailer, Service);
annotate(
  Mailer,
  'orders',
  Autowired(() => Orders),
);
annotate(Mailer, 'retries', Value('${mail.retries}'));
annotate(Mailer, 'thank', EventListener({ value: OrderPlaced, condition: '#event.total > 100' }));

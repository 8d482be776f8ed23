import { Autowired, EventListener, Service, Value } from 'beanwire';
import type { Ref } from '../annotations.js';
import { log } from '../log.js';
import { OrderPlaced } from './order-placed.js';
import { Orders } from './orders.js';

@Service
export class Mailer {
  @Autowired(() => Orders) orders!: Ref<Orders>;
  @Value('${mail.retries}') retries = 0;

  @EventListener({ value: OrderPlaced, condition: '#event.total > 100' })
  thank(event: OrderPlaced) {
    log.push(`thanks for ${event.total}`);
  }
}

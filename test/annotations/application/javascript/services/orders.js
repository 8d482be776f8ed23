import {
  all,
  annotate,
  ApplicationEventPublisher,
  Autowired,
  Inject,
  optional,
  PostConstruct,
  PreDestroy,
  qualified,
  value,
} from 'beanwire';
import { log, OrderPlaced, Pool, Region, TransactionalService, Validator } from '../shared.js';
import { Mailer } from './mailer.js';

class Audit {}

class Base {
  checkClock() {
    log.push(`base sees ${this.clock.now}`);
  }
}
annotate(Base, 'clock', Autowired());
annotate(Base, 'checkClock', PostConstruct);

export class Orders extends Base {
  audit = 'no audit';

  constructor(pool, pageSize = 0) {
    super();
    Object.assign(this, { pool, pageSize });
  }

  useEvents(events) {
    this.events = events;
  }

  async warmUp() {
    await Promise.resolve();
    log.push('orders ready');
  }

  drain() {
    log.push('orders drained');
  }

  place(total) {
    return this.events.publishEvent(new OrderPlaced(total));
  }
}
annotate(Orders, TransactionalService({ value: 'orderService', transFor: 'main' }));
annotate(Orders, Inject(qualified(Pool, Region('eu')), value('${page.size:20}')));
annotate(
  Orders,
  'mailer',
  Autowired(() => Mailer),
);
annotate(Orders, 'validators', Autowired(all(Validator)));
annotate(Orders, 'audit', Autowired(optional(Audit)));
annotate(Orders, 'useEvents', Autowired(ApplicationEventPublisher));
annotate(Orders, 'warmUp', PostConstruct());
annotate(Orders, 'drain', PreDestroy);

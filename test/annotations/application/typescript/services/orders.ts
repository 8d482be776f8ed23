import {
  all,
  ApplicationEventPublisher,
  Autowired,
  Inject,
  optional,
  PostConstruct,
  PreDestroy,
  qualified,
  value,
} from 'beanwire';
import { Region, TransactionalService, Validator, type Ref } from '../annotations.js';
import { log } from '../log.js';
import { Pool } from '../pool.js';
import { Mailer } from './mailer.js';
import { OrderPlaced } from './order-placed.js';

class Audit {
  enabled = true;
}

class Base {
  @Autowired() clock!: { now: string };

  @PostConstruct
  checkClock() {
    log.push(`base sees ${this.clock.now}`);
  }
}

@TransactionalService({ value: 'orderService', transFor: 'main' })
@Inject(qualified(Pool, Region('eu')), value('${page.size:20}'))
export class Orders extends Base {
  @Autowired(() => Mailer) mailer!: Ref<Mailer>;
  @Autowired(all(Validator)) validators!: Validator[];
  @Autowired(optional(Audit)) audit: Audit | string = 'no audit';
  private events!: Ref<ApplicationEventPublisher>;

  constructor(
    readonly pool: Pool,
    readonly pageSize = 0,
  ) {
    super();
  }

  @Autowired(ApplicationEventPublisher)
  useEvents(events: Ref<ApplicationEventPublisher>) {
    this.events = events;
  }

  @PostConstruct()
  async warmUp() {
    await Promise.resolve();
    log.push('orders ready');
  }

  @PreDestroy
  drain() {
    log.push('orders drained');
  }

  place(total: number) {
    return this.events.publishEvent(new OrderPlaced(total));
  }
}

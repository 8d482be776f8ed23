import { loadContext, MergedAnnotations } from 'beanwire';
import { Transactional } from './annotations.js';
import { AppConfig } from './config.js';
import { log } from './log.js';
import { Pool } from './pool.js';
import { Orders } from './services/orders.js';

const context = await loadContext(AppConfig);
const orders = context.getBean(Orders);
await orders.place(50);
await orders.place(150);
const seen = {
  names: context.getBeanDefinitionNames(),
  injected: [
    orders.pool.url,
    orders.pageSize,
    orders.audit,
    orders.mailer.retries,
    orders.validators.map(({ name }) => name),
  ],
  shared: [
    orders.mailer.orders === orders,
    (context.getBean('summary') as { pool: Pool }).pool === context.getBean(Pool),
  ],
  transactional: MergedAnnotations.from(Orders).get(Transactional)?.attributes,
  lines: ['orderService', 'mailer', 'euPool'].map((name) => context.getBeanDefinition(name).source?.line),
};
await context.close();
console.log(JSON.stringify({ ...seen, log }));

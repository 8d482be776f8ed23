import {
  annotate,
  Bean,
  ComponentScan,
  Configuration,
  ImportResource,
  Inject,
  loadContext,
  MergedAnnotations,
  Primary,
  Profile,
  PropertySource,
  value,
} from 'beanwire';
import { Orders } from './services/orders.js';
import { log, Pool, Region, Transactional } from './shared.js';

class AppConfig {
  async euPool(url) {
    await Promise.resolve();
    return new Pool(url);
  }

  usPool() {
    return new Pool('us');
  }

  makeReport() {
    return { pool: this.usPool() };
  }

  static tracer() {
    return 'tracer';
  }
}
annotate(
  AppConfig,
  Configuration,
  ComponentScan('./services'),
  PropertySource('./app.properties'),
  ImportResource('./legacy.xml'),
);
annotate(AppConfig, 'euPool', Bean, Region('eu'), Inject(value('${db.eu}')));
annotate(AppConfig, 'usPool', Bean({ type: Pool }), Primary);
annotate(AppConfig, 'makeReport', Bean(['report', 'summary']));
annotate(AppConfig, 'tracer', Bean, Profile('debug'));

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
  shared: [orders.mailer.orders === orders, context.getBean('summary').pool === context.getBean(Pool)],
  transactional: MergedAnnotations.from(Orders).get(Transactional).attributes,
};
await context.close();
console.log(JSON.stringify({ ...seen, log }));

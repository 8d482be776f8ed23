// Each example of the manual with what it leaves out around it, and what the whole prints.
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { beanwire } from '../support/command.js';
import { beans, REPOSITORY } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';
import { configure } from '../support/typescript.js';
import { block, read } from './pages.js';

/** A program that loads beans.xml, and prints each expression. */
export const printing = (...expressions) => `const context = await loadContext('beans.xml');
  ${expressions.map((each) => `console.log(${each});`).join('\n')}
  await context.close();`;

const ORDERS = `export class OrderService {
  pageSize = 0;
  constructor(readonly pool?: unknown) {}
  migrate() { console.log('migrated', this.pageSize); }
  place(order: string) { console.log('placed', order); }
}`;

const [handlers, schemas] = block('namespaces properties 0').split('\n\n');

export const CONTAINER = {
  'the first one': {
    files: {
      'greeter.mjs': block('README js 0'),
      'beans.xml': block('README xml 0'),
      'main.mjs': block('README js 1'),
    },
    main: 'main.mjs',
    prints: 'Hello, Ada! Hello, Ada!',
  },

  'classes for a bundle': {
    files: {
      'greeter.mjs': block('README js 0'),
      'beans.xml': block('README xml 0'),
      'main.mjs': `${block('setup js 0')} console.log(context.getBean(Greeter).greet('Ada'));`,
    },
    main: 'main.mjs',
    prints: 'Hello, Ada! Hello, Ada!',
  },

  'a test in CommonJS': {
    files: {
      'beans.xml': block('toolchains xml 0'),
      'mailer.js': 'export class Mailer {}',
      'main.cjs': `const it = (title, test) => test();
        const expect = (bean) => ({ toBeInstanceOf: (type) => console.log(bean instanceof type) });
        ${block('toolchains js 0')}`,
    },
    main: 'main.cjs',
    prints: 'true',
  },

  'a bean file': {
    files: {
      'beans.xml': block('xml xml 0'),
      'data/pool.xml': beans('<bean id="pool" class="Set"/>'),
      'orders.ts': ORDERS,
      'mail.js': 'export class ConsoleMailer {}',
      'main.js': "console.log((await loadContext('beans.xml', { profiles: 'dev' })).getBean('mailer'));",
    },
    prints: 'migrated 50\nConsoleMailer {}',
  },

  'modules as factories': {
    files: {
      'beans.xml': beans(block('classes-and-values xml 0')),
      'main.js': printing("context.getBean('server').listening, typeof context.getBean('app').use"),
    },
    prints: 'false function',
  },

  'a properties file': {
    files: {
      'beans.properties': block('properties-files properties 0'),
      'shipping.js': `export class Rate { freeFrom = 0; constructor(price = 0) { this.price = price; } }
        export class Shipping { fallback = null; rates = []; }`,
      'main.js': "console.log(JSON.stringify((await loadContext('beans.properties')).getBean('shipping').rates));",
    },
    prints: '[{"freeFrom":100,"price":12.5}]',
  },

  placeholders: {
    files: {
      'beans.xml': block('configuration xml 0'),
      'app.properties': 'mail.host=base',
      'app-dev.yml': 'mail: { host: dev }',
      'mail.js': "export class Mailer { host = ''; port = 0; }",
      'main.js': printing("context.getBean('mailer')"),
    },
    prints: "Mailer { host: 'dev', port: 25 }",
  },

  'the environment, and a loader': {
    files: {
      'app.toml': 'db.url = postgres://db',
      'toml.js': `const parseToml = (text) => Object.fromEntries([text.split(' = ')]);\n${block('configuration js 0')} export default toml;`,

      'main.ts': `// @ts-expect-error -- it is JavaScript
        import toml from './toml.js';
        const secrets = { token: 't' };
        const context = await loadContext([], { propertySources: 'app.toml', propertySourceLoaders: toml });
        ${block('configuration ts 0')} console.log(environment.getProperty('token'), environment.getProperty('db.url'));`,
    },
    prints: 't postgres://db',
  },

  'a converter, and messages': {
    files: {
      'beans.xml': beans(
        `${block('configuration xml 1')}${block('configuration xml 2')}<bean id="fee" class="./money.js#Fee" p:amount="2.50"/>`,
      ),
      'money.js': `class Money { static parse(text) { return Object.assign(new Money(), { cents: text * 100 }); } }
        export class Fee { amount = new Money(); }\n${block('configuration js 1')}`,
      'i18n/messages_de.properties': 'overdue={0}: {1} offen',
      'main.js': `const [id, amount] = ['A-1', 5];
        ${printing("context.getBean('fee').amount", ...block('configuration js 2').split(';\n', 2))}`,
    },
    prints: 'Money { cents: 250 }\nA-1: 5 offen\nA-1: 5 offen',
  },

  expressions: {
    files: {
      'beans.xml': beans(`<context:property-placeholder/><bean id="memoryStore" class="Set"/>
        <bean id="users" class="./users.js"/><bean id="it" class="Object">${block('expressions xml 0')}</bean>`),
      'users.js': "export default () => [{ admin: true, email: 'ada' }, { admin: false, email: 'bo' }];",
      'main.js': printing("context.getBean('it')"),
    },
    prints: "{ timeout: 30000, admins: [ 'ada' ], store: Set(0) {} }",
  },

  'a context, at once and in steps': {
    files: {
      'orders.ts': ORDERS,
      'config/beans.xml': beans('<beans profile="live"><bean class="../orders.js#OrderService"/></beans>'),
      'beans.xml': beans('<bean id="pool" class="Set"/>'),
      'at-once.ts': `import { OrderService } from './orders.js';\nconst order = 'tea';\n${block('context ts 0')}`,
      'main.ts': `import './at-once.js';
        import { OrderService } from './orders.js';
        const [options, clock] = [{}, new Date(0)];
        ${block('context ts 1')}
        interface Validator { validate?(): void }
        ${block('context ts 2')} ${block('context ts 3')}
        context.getBean('orders');
        context.registerSingleton('stock', new StockValidator());
        console.log([...context.getBeansOfType(Validator).keys()]);`,
    },
    prints: "placed tea\nmigrated 50\n[ 'stock' ]",
  },

  decorators: {
    files: {
      'legacy.xml': beans('<context:property-placeholder location="app.properties"/><bean id="clock" class="Date"/>'),
      'app.properties': 'db.url=postgres://db',
      'services/parts.ts': `export interface Validator {}
        export const Validator = token<Validator>('Validator');
        @Repository export class OrderRepository {}
        @Service export class Mailer {}`,
      'main.ts': `import { Pool } from 'pg';
        import { Mailer, OrderRepository, Validator } from './services/parts.js';
        type Clock = Date;
        ${block('decorators ts 0')}
        const { clock, ...rest } = context.getBean(OrderService);
        console.log(JSON.stringify(rest), clock instanceof Date, context.getBean(Pool).options.connectionString);`,
    },
    prints: '{"repository":{},"pageSize":20,"mailer":{},"validators":[]} true postgres://db',
  },

  annotate: {
    files: {
      'main.js': `class OrderRepository {} class Mailer {}
        class OrderService { constructor(repository) { this.repository = repository; } }
        ${block('decorators js 0')}
        console.log((await loadContext([OrderService, OrderRepository, Mailer])).getBean('orderService'));`,
    },
    prints: 'OrderService { repository: OrderRepository {}, mailer: Mailer {} }',
  },

  'an annotation, and a condition': {
    files: {
      'main.ts': `import type { AnnotationMetadata, Condition, ConfigurableBeanFactory } from 'beanwire';
        ${block('extension-points ts 0')} ${block('extension-points ts 1')}
        @Component @Conditional(OnMissingMailer) class Fallback {}
        @Component class Mailer {}
        console.log(MergedAnnotations.from(Orders).get(Transactional)?.attributes);
        for (const classes of [[Fallback], [Mailer, Fallback]]) console.log((await loadContext(classes)).containsBean('fallback'));`,
    },
    prints: "{ value: 'main', readOnly: true }\ntrue\nfalse",
  },

  'a scope, and a listener': {
    files: {
      'beans.xml': beans('<bean id="work" class="Map" scope="job" destroy-method="clear"/>'),
      'main.js': `${block('lifecycle js 0')}
        const [job, order] = [new JobScope(), 'tea'];
        class OrderPlaced {}
        const context = await loadContext('beans.xml', { scopes: { job } });
        const work = context.getBean('work').set(1, 1);
        console.log(work === context.getBean('work'), await job.end().then(() => work.size));
        ${block('lifecycle js 1')}
        context.registerSingleton('receipts', Object.assign(new Receipts(), { onApplicationEvent: console.log }));
        for (const event of [new OrderPlaced(), 'other']) await context.publishEvent(event);`,
    },
    prints: 'true 0\nOrderPlaced {}',
  },

  'a deadline for the shutdown': {
    files: {
      'beans.xml': beans('<bean id="work" class="Map" destroy-method="clear"/>'),
      'main.js': `${block('lifecycle js 2')}
        const work = context.getBean('work').set(1, 1);
        console.log(await context.close().then(() => work.size));`,
    },
    prints: '0',
  },

  'a namespace': {
    files: {
      'beans.xml': block('namespaces xml 0'),
      'META-INF/spring.handlers': handlers,
      'META-INF/spring.schemas': schemas,
      'META-INF/retry.xsd': read('samples/custom-namespace/retry-namespace/META-INF/retry.xsd').replace(
        '"unbounded"',
        '"9" minOccurs="0"',
      ),
      'handler.js': `class RetryPolicy { attempts = 0; }\n${block('namespaces js 0')}`,
      'rate-feed.js': 'export class RateFeed { retryPolicy = null; }',
      'main.js': printing("context.getBean('rates')"),
    },
    prints: 'RateFeed { retryPolicy: RetryPolicy { attempts: 4 } }',
  },

  "a package's options": {
    files: {
      'package.json': '{ "type": "module" }',
      'beans.xml': block('packages xml 0'),
      'app.properties': block('packages properties 0'),
      'main.js': printing(
        "context.getBean('pool').options.ssl, context.getBean('pool').options.max",
        "context.getBean('app').initialConfig.routerOptions.caseSensitive, context.getBean('app').initialConfig.bodyLimit",
      ),
    },
    prepare: (at) => outputOf(beanwire(at, 'index')),
    prints: 'false 10\nfalse 4096',
  },

  '@ConfigurationProperties': {
    files: {
      'main.ts': `${block('packages ts 0')}
        const context = await loadContext(MailSettings, { properties: { 'mail.retry.times': '5' } });
        console.log(context.getBean(MailSettings).retry);`,
    },
    prints: '{ times: 5, delay: 100 }',
  },

  'types, and the index': {
    files: {
      'beans.xml': beans(`${block('types xml 0')}<bean id="mailer" class="./dist/desk.js#Mailer"/>`),
      'src/desk.ts': `export interface Store<T> { get(): T }
        export interface Validator { validate(): void }
        export class Mailer implements Store<string> { get() { return ''; } send(text: string) { console.log(text); } }
        ${block('types ts 1')}`,
      'main.txt': `import { loadContext } from 'beanwire';
        import { Desk } from './desk.js';
        const [context, message] = [await loadContext('beans.xml'), 'sent'];
        ${block('types ts 0')} console.log(context.getBean(Desk));`,
      'settings.json': block('types json 0'),
    },
    async prepare(at) {
      const tsc = () => outputOf(node([`${REPOSITORY}/node_modules/typescript/bin/tsc`], { cwd: at() }));
      rmSync(at('src/desk.js'));
      configure(at, { rootDir: 'src', outDir: 'dist' });
      await tsc();
      for (const command of ['index', 'types beans.xml --out src/beans.d.ts']) await outputOf(beanwire(at, command));
      renameSync(at('main.txt'), at('src/main.ts'));
      await tsc();
      const [catalog] = JSON.parse(readFileSync(at('settings.json'), 'utf8'))['xml.catalogs'];
      if (!existsSync(at(`../${catalog}`))) throw new Error(`There is no ${catalog}.`);
    },
    main: 'dist/main.js',
    prints: 'sent\nDesk { names: Mailer {}, validators: [], port: 80 }',
  },
};

// As container-examples.js, for the subpath exports.
import { beanwire } from '../support/command.js';
import { beans } from '../support/fixtures.js';
import { outputOf } from '../support/processes.js';
import { printing } from './container-examples.js';
import { block } from './pages.js';

/** A program with the controller of the page, on the host that an example sets up. `address` says where that listens. */
const serving = (setUp, address, close) => `@Service class OrderService {
    find(id: number) { if (id > 1) throw new NotFound('none'); return { id }; }
  }
  class NotFound extends Error {}
  ${block('web ts 0')} ${block('web ts 3')}
  const [context, port, host] = [await loadContext([OrderService, OrderController, Errors]), 0, '127.0.0.1'];
  ${setUp}
  for (const id of [1, 2, 'x']) {
    const response = await fetch(\`http://127.0.0.1:\${(${address} as { port: number }).port}/orders/\${id}\`);
    console.log(response.status, response.status === 400 ? '' : await response.text());
  }
  await context.close();
  ${close}`;

/** A program that runs beside a database with these tables, whose address is in `DB_URL`. */
const onPGlite = (tables, program) => `import { PGlite } from '@electric-sql/pglite';
  import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
  const db = await PGlite.create();
  await db.exec('${tables}');
  const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0 });
  await server.start();
  process.env.DB_URL = \`postgres://postgres@\${server.getServerConn()}/postgres\`;
  ${program}
  await server.stop();
  await db.close();`;

const SERVED = '200 {"id":1}\n404 {"message":"none"}\n400';

export const FEATURES = {
  'compiled wiring': {
    files: {
      'beans.xml': beans('<beans profile="live"><bean id="it" class="java.lang.String" c:_0="live"/></beans>'),
      'main.js': `${block('compiling js 0')} console.log(context.getBean('it'));`,
    },
    prepare: (at) => outputOf(beanwire(at, 'compile beans.xml --out wiring.js')),
    prints: 'live',
  },

  'a starter': {
    files: {
      'beans.xml': beans(''),
      'META-INF/spring.factories': block('boot properties 0'),
      'auto-configuration.ts': `class Greeter {}\n${block('boot ts 0')}`,
      'main.js': `${block('boot js 0')} console.log(context.getBean('greeter'));`,
    },
    prints: 'Greeter {}',
  },

  'aspects, and an advisor': {
    files: {
      'beans.xml': beans(
        `${block('aop xml 0')}<bean id="timer" class="./parts.js#Timer"/><bean id="mail" class="./parts.js#MailService"/>`,
      ),
      'parts.ts': `import type { AdvisedMethod, MethodInterceptor } from 'beanwire/aop';
        const Audited = defineAnnotation('Audited');
        ${block('aop ts 0')} ${block('aop ts 1')}
        @EnableAspectJAutoProxy class MailService { @Audited async send(to: string) { return to; } }
        export { Auditing, MailService, Timer };`,
      'main.js': `import { Auditing, MailService, Timer } from './parts.js';
        await (await loadContext([MailService, Timer, Auditing])).getBean(MailService).send('ada');
        ${printing("await context.getBean('mail').send('bo')")}`,
    },
    prints: /^send \[ 'ada' \]\nmailService send [\d.]+\nmail send [\d.]+\nbo$/,
  },

  tasks: {
    files: {
      'beans.xml': beans(`${block('task xml 0')}${block('task xml 1')}<context:property-placeholder/>
        <bean id="reports" class="./reports.js#Counting"/>`),
      'reports.ts': `${block('task ts 0')}
        export { Reports };
        export class Counting { #ran = (_: string) => {}; ran = new Promise((resolve) => (this.#ran = resolve)); daily() { this.#ran('ran'); } }`,
      'main.js': `import { Reports } from './reports.js';
        const annotated = await loadContext(Reports);
        console.log(await annotated.getBean(Reports).mail('ada'));
        await annotated.close();
        ${printing("await context.getBean('reports').ran, context.getBean('mail').maxPoolSize")}`,
    },
    prints: 'undefined\nran 10',
  },

  transactions: {
    files: {
      'beans.xml': beans(
        `${block('tx xml 0')}<context:property-placeholder/><context:annotation-config/><bean id="bank" class="./bank.js"/>`,
      ),
      'bank.ts': `${block('tx ts 0')} export default Bank;`,
      'main.js': onPGlite(
        'CREATE TABLE account (id int, balance int CHECK (balance < 15)); INSERT INTO account VALUES (1, 10), (2, 10)',
        `${printing(...[3, 4].map((amount) => `await context.getBean('bank').transfer(1, 2, ${amount}).then(() => 'done', () => 'failed')`))}
        console.log((await db.query('SELECT balance FROM account ORDER BY id')).rows);`,
      ),
    },
    prints: 'done\nfailed\n[ { balance: 7 }, { balance: 13 } ]',
  },

  'query builders, advice and a transactional listener': {
    files: {
      'beans.xml': beans(
        `${['0', '1', '2'].map((position) => block(`tx xml ${position}`)).join('')}
        <context:property-placeholder/><context:annotation-config/><bean class="./receipts.js"/>
        <bean id="orderService" class="./orders.js" c:_0-ref="drizzle" c:_1-ref="kysely" c:_2-ref="knex"/>`,
      ),
      'receipts.ts': `export class OrderPaid { constructor(readonly customer: string) {} }
        const mailer = { send: async (to: string, text: string) => console.log(to, text) };
        ${block('tx ts 1')} export default Receipts;`,
      // The compiler has to take the aware pool for each builder's pool.
      'typed.ts': `import { drizzle } from 'drizzle-orm/node-postgres'; import { PostgresDialect } from 'kysely';
        export const on = (pool: TransactionAwarePool) => [drizzle({ client: pool }), new PostgresDialect({ pool })];`,
      'orders.js': `import { OrderPaid } from './receipts.js';
        export default class Orders {
          constructor(drizzle, kysely, knex) { Object.assign(this, { drizzle, kysely, knex }); }
          setApplicationEventPublisher(events) { this.events = events; }
          async pay(customer, error) {
            await this.drizzle.execute('INSERT INTO paid VALUES (1)');
            await this.kysely.insertInto('paid').values({ id: 2 }).execute();
            await this.knex('paid').insert({ id: 3 });
            await this.events.publishEvent(new OrderPaid(customer));
            if (error) throw error;
          }
          findAll() { return this.knex('paid').pluck('id'); }
        }`,
      'main.js': onPGlite(
        'CREATE TABLE paid (id int)',
        printing(
          "await context.getBean('orderService').pay('bo', new Error('failed')).catch(({ message }) => message)",
          "await context.getBean('orderService').pay('ada').then(() => context.getBean('orderService').findAll())",
        ),
      ),
    },
    prints: 'failed\nada Thank you.\n[ 1, 2, 3 ]',
  },

  'a transaction manager': {
    files: {
      'main.ts': `const step = (name: string) => async () => console.log(name);
        const connection = { commit: step('commit'), rollback: step('rollback'), release: step('release') };
        type Connection = typeof connection;
        class Driver { async startTransaction(_: { readOnly: boolean }) { return connection; } }
        ${block('tx ts 2')}
        await runInTransaction(new DriverTransactionManager(new Driver()), {}, step('work'));`,
    },
    prints: 'work\ncommit\nrelease',
  },

  'a controller on Express': {
    files: {
      'main.ts': serving(
        `${block('web ts 1')} await new Promise((resolve) => server.on('listening', resolve));`,
        'server.address()',
        'server.close();',
      ),
    },
    prints: SERVED,
  },

  'a controller on Fastify': {
    files: { 'main.ts': serving(block('web ts 2'), 'app.server.address()', 'await app.close();') },
    prints: SERVED,
  },

  'shapes, and scopes': {
    files: {
      'cart.ts': `${block('web ts 5')} export { Cart, Tenant };`,
      'beans.xml': beans(block('web xml 0')),
      'consumer.ts': `import { Cart } from './cart.js';
        const [context, session, message] = [await loadContext('beans.xml'), {}, 'tea'];
        const consumer = { handle: (item: string) => context.getBean(Cart).items.push(item) };
        ${block('web ts 6')} console.log(JSON.stringify(session));`,
      'main.ts': `import type { WebDataBinder, WebRequest } from 'beanwire/web';
        import Fastify from 'fastify';
        import './consumer.js';
        import { Tenant } from './cart.js';
        @RestController class Api {
          @Autowired(Tenant) tenant!: Tenant;
          @InitBinder bind(binder: WebDataBinder) { ${block('web ts 4')} }
          @PostMapping('/{id}') echo({ params, query, body }: WebRequest) { return [typeof params.id, query, body, this.tenant.name]; }
        }
        const app = Fastify();
        await mountFastify(await loadContext([Api, Tenant]), app);
        const payload = { lines: [{ quantity: '2' }] };
        console.log((await app.inject({ method: 'POST', url: '/1?tag=a&page=0', headers: { 'x-tenant': 'acme' }, payload })).body);`,
    },
    prints:
      '{"beanwire":{"version":1,"beans":{"cart":{"items":["tea"]}}}}\n["bigint",{"tag":["a"],"page":1},{"lines":[{"quantity":2}]},"acme"]',
  },

  'a test': {
    files: {
      'beans.xml': beans(`<context:property-placeholder/><bean id="mailer" class="./not-there.js"/>
        <bean id="orders" class="./orders.js#Orders" c:mailer-ref="mailer" p:page-size="\${page.size:20}"/>`),
      'orders.ts': `export class Orders {
          pageSize = 0;
          constructor(private mailer: { send(text: string): void }) {}
          async place(order: string) { this.mailer.send(order); console.log(this.pageSize); }
        }`,
      'main.ts': `import assert from 'node:assert';
        import { Orders } from './orders.js';
        const order = 'tea';
        const it = (_: string, test: () => Promise<void>) => void test();
        ${block('testing ts 0')}`,
    },
    prints: '2',
  },
};

import { annotate, Component, defineAnnotation, Implements, loadContext, Order, token } from 'beanwire';
import {
  BindException,
  ControllerAdvice,
  ExceptionHandler,
  GetMapping,
  InitBinder,
  ModelAttribute,
  PostMapping,
  ResponseStatus,
  RestController,
} from 'beanwire/web';
import { expect } from 'chai';
import 'reflect-metadata';
import { applicationWith, beans, load, problemsOf, tick } from '../support/fixtures.js';
import { classWith, onBothHosts, rest } from './hosts.js';

class ShopError extends Error {}
class NotFound extends ShopError {}
class OrderNotFound extends NotFound {}

const raise = (thrown) => {
  throw thrown;
};
const throwing = (thrown, methods) => rest({ fail: [GetMapping('/'), () => raise(thrown)], ...methods });
const handling = (type, label, ...more) => [ExceptionHandler(type), ...more, () => label];

onBothHosts('@ExceptionHandler', (serve) => {
  const answerOf = async (...classes) => {
    const { status, body } = await (await serve(classes)).ask('/');
    return [status, body];
  };

  it('of the nearest class wins, and gets the error and the request', async () => {
    const near = [
      ExceptionHandler(TypeError, NotFound),
      ResponseStatus(404),
      ({ message }, { request }) => message + request.url,
    ];
    const Api = throwing(new OrderNotFound('no order at '), {
      far: handling(Error, 'far'),
      near,
      mid: handling(ShopError, 'mid'),
    });
    expect(await answerOf(Api)).to.deep.equal([404, 'no order at /']);
  });

  it("that lists no class takes the errors of its parameter's declared type", async () => {
    const Api = (thrown) => {
      const type = throwing(thrown, { bare: [ExceptionHandler, (error) => error.message] });
      Reflect.defineMetadata('design:paramtypes', [NotFound], type.prototype, 'bare');
      return type;
    };
    expect(await answerOf(Api(new NotFound('gone')))).to.deep.equal([200, 'gone']);
    expect(await answerOf(Api(new ShopError('other')))).to.deep.equal([599, { host: 'other' }]);
  });

  it("of the controller comes before an advice's nearer one, and advice goes by its order", async () => {
    const Late = classWith('Late', { exact: handling(NotFound, 'late') }, ControllerAdvice, Order(2));
    const Early = classWith('Early', { wide: handling(ShopError, 'early') }, ControllerAdvice, Order(1));
    expect(await answerOf(Late, Early, throwing(new NotFound(), { own: handling(Error, 'own') }))).to.deep.equal([
      200,
      'own',
    ]);
    expect(await answerOf(Late, Early, throwing(new NotFound()))).to.deep.equal([200, 'early']);
  });

  it("takes a rejection, an error's cause, and a failure of the model", async () => {
    const handler = [ExceptionHandler(NotFound), (error) => tick().then(() => error.message)];
    const wrapped = () => Promise.reject(new Error('outer', { cause: new NotFound('inner') }));
    expect(await answerOf(rest({ wrapped: [GetMapping('/'), wrapped], handler }))).to.deep.equal([200, 'inner']);
    const user = [ModelAttribute, () => raise(new NotFound('no user'))];
    expect(await answerOf(rest({ user, show: [GetMapping('/'), () => 1], handler }))).to.deep.equal([200, 'no user']);
  });

  it('leaves to the host what it does not name, what it throws itself, and what is no Error', async () => {
    const handler = handling(NotFound, 'handled');
    expect(await answerOf(throwing(new ShopError('other'), { handler }))).to.deep.equal([599, { host: 'other' }]);
    const failing = [ExceptionHandler(Error), () => raise(new Error('second'))];
    expect(await answerOf(throwing(new Error('first'), { failing }))).to.deep.equal([599, { host: 'second' }]);
    for (const thrown of ['route', undefined])
      expect(await answerOf(throwing(thrown, { handler }))).to.deep.equal([599, { host: String(thrown) }]);
  });

  it('is not needed for an error whose class has a status', async () => {
    const Gone = annotate(class extends Error {}, ResponseStatus(410));
    class Sub extends Gone {}
    const Broken = annotate(class extends Error {}, ResponseStatus(502));
    expect(await answerOf(throwing(new Sub('Sold.')))).to.deep.equal([
      410,
      { statusCode: 410, error: 'Gone', message: 'Sold.' },
    ]);
    expect((await answerOf(throwing(new Broken('db at 10.0.0.1'))))[1].message).to.equal('Bad Gateway');
    expect(await answerOf(throwing(new Sub(), { handler: handling(Gone, 'own body') }))).to.deep.equal([
      410,
      'own body',
    ]);
  });

  it('is refused where two of one bean name one class', async () => {
    const Api = throwing(1, { one: handling(NotFound, 1), two: handling(NotFound, 2) });
    expect(await problemsOf(serve(Api))).to.match(/^bad-annotation@\d+$/);
  });
});

onBothHosts('@ControllerAdvice', (serve) => {
  const showing = (name, ...annotations) =>
    classWith(
      name,
      { show: [GetMapping(`/${name}`), ({ model }) => Object.keys(model)] },
      RestController,
      ...annotations,
    );
  const adding = (name, selectors) =>
    classWith(name, { [name]: [ModelAttribute, () => true] }, ControllerAdvice(selectors));

  it('applies to the controllers that any of its selectors picks', async () => {
    const [Audited, Secured] = [defineAnnotation('Audited'), token('Secured')];
    const [a, b, c] = [showing('a', Audited), showing('b', Implements(Secured)), showing('c')];
    const advice = [
      adding('all', {}),
      adding('byAnnotation', { annotations: Audited }),
      adding('byType', { assignableTypes: [Secured, c] }),
      adding('byEither', { annotations: Audited, basePackages: 'com.acme' }),
    ];
    const { ask } = await serve([a, b, c, ...advice], { context: { classes: { 'com.acme.admin.C': c } } });
    expect((await Promise.all(['/a', '/b', '/c'].map((path) => ask(path)))).map(({ body }) => body)).to.deep.equal([
      ['all', 'byAnnotation', 'byEither'],
      ['all', 'byType'],
      ['all', 'byType', 'byEither'],
    ]);
  });

  it('picks scanned controllers by their folder', async () => {
    const header = "import { annotate } from 'beanwire';\nimport * as web from 'beanwire/web';\n";
    const controller = (name) => `${header}export class ${name} { show({ model }) { return Object.keys(model); } }
      annotate(annotate(${name}, web.RestController), 'show', web.GetMapping('/${name}'));`;
    const advice = (name, selector) => `export class ${name} { mark() { return 1; } }
      annotate(annotate(${name}, web.ControllerAdvice(${selector})), 'mark', web.ModelAttribute('${name}'));`;
    const at = applicationWith({
      'beans.xml': beans('<context:component-scan base-package="./src"/>'),
      'src/admin/users.js': controller('Users'),
      'src/administration/shop.js': controller('Shop'),
      'src/advice.js': `${header}import { Shop } from './administration/shop.js';
        ${advice('Folder', "'./admin'")} ${advice('Package', "'src.admin'")} ${advice('Marker', '{ basePackageClasses: Shop }')}`,
    });
    const { ask } = await serve(await loadContext(at('beans.xml'), { classpath: at() }));
    expect([(await ask('/Users')).body, (await ask('/Shop')).body]).to.deep.equal([['Folder', 'Package'], ['Marker']]);
  });

  it("is taken from a parent context, and fills the model before the controller's own methods", async () => {
    const user = [ModelAttribute, ({ query }) => tick().then(() => query.user)];
    const parent = await loadContext(classWith('Users', { user }, ControllerAdvice));
    const Api = rest({
      guest: [ModelAttribute('user'), () => 'guest'],
      greeting: [ModelAttribute, ({ model }) => `Hello, ${model.user}`],
      show: [GetMapping('/'), ({ model }) => model.greeting],
    });
    const { ask } = await serve(Api, { context: { parent } });
    expect([(await ask('/?user=Ada')).body, (await ask('/')).body]).to.deep.equal(['Hello, Ada', 'Hello, guest']);
  });

  it('is refused for a selector that makes no sense', async () => {
    const Advice = adding('odd', {
      basePackages: 'a b(',
      basePackageClasses: Map,
      annotations: 'Audited',
      assignableTypes: 'x',
    });
    expect((await problemsOf(serve(Advice))).map((problem) => problem.split('@')[0])).to.deep.equal(
      Array(4).fill('bad-annotation'),
    );
  });
});

onBothHosts('@InitBinder', (serve) => {
  const described = (value) =>
    JSON.parse(
      JSON.stringify(value, function (key, item) {
        return this[key] instanceof Date || typeof item === 'bigint' ? `${this[key].constructor.name} ${item}` : item;
      }),
    );
  const binding = (bind, methods) =>
    rest({
      bind: [InitBinder, bind],
      echo: [PostMapping('/{id}'), ({ params, query, body }) => described([params, query, body])],
      ...methods,
    });
  const even = (text) => (text % 2 === 0 ? Number(text) : raise(new Error('Expected an even number.')));
  const Orders = binding((binder) =>
    binder
      .params({ id: BigInt })
      .query({ since: Date, open: Boolean, page: Number, size: [Number], even })
      .body({ lines: [{ sku: String, quantity: Number }], note: String }),
  );

  it('converts the values that it names, and leaves the others', async () => {
    const json = {
      lines: [
        { sku: 7, quantity: '2' },
        { quantity: 1.5, other: '1' },
      ],
      note: null,
    };
    const { body } = await (
      await serve(Orders)
    ).ask('POST /12?since=2026-02-01&open=yes&page=&size=5&even=4&code=007', { json });
    expect(body).to.deep.equal([
      { id: 'BigInt 12' },
      { since: 'Date 2026-02-01T00:00:00.000Z', open: true, size: [5], even: 4, code: '007' },
      {
        lines: [
          { sku: '7', quantity: 2 },
          { quantity: 1.5, other: '1' },
        ],
        note: null,
      },
    ]);
  });

  it('keeps null, and takes empty text for absent, whatever the shape', async () => {
    const shapes = { list: [Number], object: { a: Number }, own: (text) => text.trim(), texts: [String] };
    const { ask } = await serve(
      rest({ bind: [InitBinder, (binder) => binder.body(shapes)], echo: [PostMapping('/'), ({ body }) => body] }),
    );
    const echoed = async (json) => (await ask('POST /', { json })).body;
    const nulls = { list: null, object: null, own: null, texts: [null] };
    expect(await echoed(nulls)).to.deep.equal(nulls);
    expect(await echoed({ list: '', object: '', own: '', texts: '' })).to.deep.equal({ own: '', texts: [''] });
    expect(await echoed({ list: ['1', ''] })).to.deep.equal({ list: [1] });
  });

  it('answers 400 with each value that does not fit, and repeats none', async () => {
    const json = { lines: [{ sku: { $ne: 1 }, quantity: 'Infinity' }, 'text'] };
    const { status, body } = await (
      await serve(Orders)
    ).ask('POST /12abc?since=01/02/2026&page=1&page=2&size=${x}&even=3', { json });
    expect(status).to.equal(400);
    expect(body.errors.map(({ field, message }) => `${field}: ${message}`)).to.deep.equal([
      'params.id: Expected an integer.',
      'query.since: Expected a date.',
      'query.page: Expected a single value.',
      'query.size[0]: Expected a number.',
      'query.even: Expected an even number.',
      'body.lines[0].sku: Expected a single value.',
      'body.lines[0].quantity: Expected a finite number.',
      'body.lines[1]: Expected an object.',
    ]);
  });

  it('lists only the first faults of many', async () => {
    const { body } = await (await serve(Orders)).ask('POST /1', { json: { lines: Array(5000).fill(1) } });
    expect(body.errors).to.have.length(20);
  });

  it("lets a method handle the refusal, and a controller's shape replace an advice's", async () => {
    const Advice = classWith(
      'Ids',
      { bind: [InitBinder, (binder) => binder.params({ id: Date }).query({ n: Number })] },
      ControllerAdvice,
    );
    const refused = [ExceptionHandler(BindException), ({ problems }) => problems.map(({ code }) => code)];
    const { ask } = await serve([Advice, binding((binder) => binder.params({ id: Number }), { refused })]);
    expect((await ask('POST /1?n=2', { json: {} })).body).to.deep.equal([{ id: 1 }, { n: 2 }, {}]);
    expect(await ask('POST /x')).to.deep.include({ status: 400, body: ['bad-request'] });
  });

  it("uses the application's converters, and never one that loads what the text names", async () => {
    class Money {
      constructor(text) {
        this.cents = /^\d+\.\d\d$/.test(text) ? text * 100 : raise(new Error('no amount'));
      }
    }
    class ToMoney {
      targetType = Money;
      convert = (text) => new Money(text);
    }
    const Api = binding((binder) => binder.params({ id: Money }).query({ type: Function, pattern: RegExp }));
    const { ask } = await serve(
      await load(
        `<bean class="Api"/><bean id="conversionService" class="org.springframework.context.support.ConversionServiceFactoryBean">
          <property name="converters"><list><bean class="ToMoney"/></list></property></bean>`,
        { classes: { Api: annotate(Api, Component), ToMoney } },
      ),
    );
    expect([(await ask('POST /1.50')).body[0], (await ask('POST /cheap')).status]).to.deep.equal([
      { id: { cents: 150 } },
      400,
    ]);
    for (const name of ['type', 'pattern'])
      expect((await ask(`POST /1.50?${name}=node:fs`)).body.host).to.include('There is no converter from text to');
  });
});

import { FileSystemResource } from 'beanwire';
import { expect } from 'chai';
import { Holder, load, problemsOf, recorder, refusalOf } from '../support/fixtures.js';

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

class Settings {
  id = 0n;
  tags = new Set();
  limits = new Map();
  since = new Date(0);
  home = new URL('https://example.org');
  pattern = /x/;
  kind = Object;
  template = new FileSystemResource('none');
  fee = new Money(0);
  retry = { times: 1, eager: true };
}

const Colour = { RED: 0, GREEN: 1, 0: 'RED', 1: 'GREEN' };
const classes = { Settings, Money, Colour };

async function converted(name, text, extra = '', options = {}) {
  const body = `<bean id="it" class="Settings"><property name="${name}"><value>${text}</value></property></bean>${extra}`;
  return (await load(body, { ...options, classes: { ...classes, ...options.classes } })).getBean('it')[name];
}

describe('text becomes', () => {
  const results = [
    ['id', '12345678901234567890', 12345678901234567890n],
    ['tags', 'a, b, a', new Set(['a', 'b'])],
    [
      'limits',
      'a=1\nb=2',
      new Map([
        ['a', '1'],
        ['b', '2'],
      ]),
    ],
    ['since', '2026-02-01', new Date(Date.UTC(2026, 1, 1))],
    ['since', '2026-02-01T09:30', new Date(Date.UTC(2026, 1, 1, 9, 30))],
    ['since', '2026-02-01T09:30:00.5+01', new Date(Date.UTC(2026, 1, 1, 8, 30, 0, 500))],
    ['home', 'https://example.org/a', new URL('https://example.org/a')],
    ['pattern', '^a+$', /^a+$/],
    ['pattern', '/a/i', /a/i],
    ['kind', 'Holder', Holder],
    ['retry', 'times=3\neager=no\nother=1', { times: 3, eager: false, other: '1' }],
  ];
  for (const [name, text, expected] of results) {
    it(`the ${name} ${JSON.stringify(text)}`, async () => {
      expect(await converted(name, text)).to.deep.equal(expected);
    });
  }

  it('a resource, from the file that names it', async () => {
    expect((await converted('template', 'mail/a.txt', '', { files: { 'mail/a.txt': 'Hello' } })).text()).to.equal(
      'Hello',
    );
  });

  it('a constant of a stated enum, or an instance of a stated class', async () => {
    const context = await load(
      '<util:list id="it"><value type="Colour">GREEN</value><value type="Money">5</value></util:list>',
      { classes },
    );
    expect(context.getBean('it')).to.deep.equal([1, new Money('5')]);
  });

  it('what the defaults inside an options parameter show', async () => {
    const make = ({ port = 1, debug = true, name } = {}) => [port, debug, name];
    const body = `<bean id="a" class="make"><constructor-arg><bean class="Object" p:port="80" p:debug="false" p:name="7"/></constructor-arg></bean>
      <bean id="b" class="make"><constructor-arg><map><entry key="port" value="81"/></map></constructor-arg></bean>`;
    const context = await load(body, { classes: { make } });
    expect([context.getBean('a'), context.getBean('b')]).to.deep.equal([
      [80, false, '7'],
      [81, true, undefined],
    ]);
  });

  it('what a global class is meant to hold', async () => {
    const context = await load('<bean id="a" class="Boolean" c:_0="false"/><bean id="b" class="Array" c:_0="1, 2"/>');
    expect([context.getBean('a'), context.getBean('b')]).to.deep.equal([false, ['1', '2']]);
    expect(
      await problemsOf(load('<bean class="Number" c:_0="12abc"/>\n<bean class="Date" c:_0="soon"/>')),
    ).to.deep.equal(['bad-value@2', 'bad-value@3']);
  });
});

describe('text is refused', () => {
  const misfits = [
    ['id', '1.5'],
    ['since', '01/02/2026'],
    ['since', '2026-02-30'],
    ['since', '2026-02-01T25:00'],
    ['home', 'example.org'],
    ['pattern', '('],
    ['fee', '5'],
    ['retry', 'times=often'],
  ];
  for (const [name, text] of misfits) {
    it(`as the ${name} "${text}"`, async () => {
      expect(await problemsOf(converted(name, text))).to.deep.equal(['bad-value@2']);
    });
  }

  it('with the reason, where a date is ambiguous', async () => {
    expect((await refusalOf(converted('since', '01/02/2026'))).message).to.include('ambiguous');
  });
});

describe('a Map for what looks like an options object', () => {
  it('gets a warning', async () => {
    const logger = recorder();
    await load('<bean class="make"><constructor-arg><map/></constructor-arg></bean>', {
      logger,
      classes: { make: (config) => config },
    });
    expect(logger.warnings.join()).to.include('<bean class="Object">');
  });
});

describe('the bean conversionService', () => {
  class ToMoney {
    targetType = Money;
    convert(text) {
      if (!/^\d+\.\d\d$/.test(text)) throw new Error('Write an amount such as 4.90');
      return new Money(Number(text.replace('.', '')));
    }
  }
  class ToDate {
    targetType = Date;
    convert(text) {
      return new Date(text.split('/').reverse().join('-'));
    }
  }
  const service = `<bean id="conversionService" class="org.springframework.context.support.ConversionServiceFactoryBean">
    <property name="converters"><list><bean class="ToMoney"/><bean class="ToDate"/></list></property></bean>`;
  const options = { classes: { ToMoney, ToDate } };

  it('adds converters, which come before the built-in ones', async () => {
    expect(await converted('fee', '4.90', service, options)).to.deep.equal(new Money(490));
    expect(await converted('since', '01/02/2026', service, options)).to.deep.equal(new Date('2026-02-01'));
    expect(await converted('id', '7', service, options)).to.equal(7n);
  });

  it("has a converter's refusal reported at the value", async () => {
    const error = await refusalOf(converted('fee', 'much', service, options));
    expect([error.problems[0].code, error.cause.message]).to.deep.equal(['bad-value', 'Write an amount such as 4.90']);
  });
});

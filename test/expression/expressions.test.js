import { EOL, hostname } from 'node:os';
import { expect } from 'chai';
import { Holder, load, problemsOf, refusalOf, tick } from '../support/fixtures.js';

class Shop {
  name = 'corner';
  prices = new Map([['tea', 2]]);
  static LIMIT = 5;
  times(count = 0) {
    return count * 2;
  }
  async fetch() {
    await tick();
    return 'fetched';
  }
  fail() {
    throw new RangeError('closed');
  }
}

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

async function valueOf(text, properties) {
  const body = `<context:property-placeholder/><bean id="shop" class="Shop"/>\n<bean id="it" class="Holder" c:value="${escaped(text)}"/>`;
  return (await load(body, { classes: { Shop }, properties })).getBean('it').value;
}

describe('an expression', () => {
  const results = {
    '#{7 / 2}': 3.5,
    '#{9007199254740993 + 1}': 9007199254740994n,
    "#{'a-b'.replace('-', '$&').padStart(6, '.')}": '..a$&b',
    "#{{1, 2}.includes(2) and {1, 2}.contains(2) and 'ab'.length == 'ab'.length()}": true,
    "#{shop.getName() + shop.times('4')}": 'corner8',
    '#{shop.fetch().toUpperCase()}': 'FETCHED',
    '#{shop.prices[tea] between {1, 3}}': true,
    '#{shop instanceof T(Shop) and 1 instanceof T(Integer) and not (1 instanceof T(String))}': true,
    '#{new Holder(T(Shop).LIMIT)}': new Holder(5),
    "#{new java.util.TreeSet({'b', 'a'})}": new Set(['a', 'b']),
    "#{new Date('2026-02-01').getUTCMonth()}": 1,
    '#{T(node:os).hostname()}': hostname(),
    "#{systemProperties['line.separator'] + systemEnvironment['BW_ABSENT']}": `${EOL}null`,
    "#{environment.acceptsProfiles('default')}": true,
    "#{containsObject('absent') ? absent : 'none'}": 'none',
    '#{shop.prices.get(1)?.a.b}': null,
  };
  for (const [text, expected] of Object.entries(results)) {
    it(`${text} has its value`, async () => {
      expect(await valueOf(text)).to.deep.equal(expected);
    });
  }

  it('may choose a reference', async () => {
    const context = await load(
      `<bean id="a" class="Map"/><bean id="it" class="Holder" c:value-ref="#{environment['pick'] ?: 'a'}"/>`,
    );
    expect(context.getBean('it').value).to.equal(context.getBean('a'));
  });

  it('is evaluated anew for each prototype, and shares no inline list', async () => {
    const context = await load('<bean id="it" class="Holder" scope="prototype" c:value="#{{1}}"/>');
    context.getBean('it').value.push(2);
    expect(context.getBean('it').value).to.deep.equal([1]);
  });

  it('of 4,000 terms costs no call stack', async () => {
    expect(await valueOf(`#{${Array(4000).fill(1).join('+')}}`)).to.equal(4000);
  });

  it("keeps the user's error as the cause", async () => {
    expect((await refusalOf(valueOf('#{shop.fail()}'))).cause).to.be.instanceOf(RangeError);
  });

  for (const text of [
    'shop.constructor',
    "shop['__proto__']",
    "shop.times.constructor('return 1')",
    "shop['constr' + 'uctor']",
  ]) {
    it(`cannot reach ${text}`, async () => {
      expect((await refusalOf(valueOf(`#{${text}}`))).message).to.include('No expression may go through');
    });
  }

  it('that needs its own bean to be constructed is refused as a cycle', async () => {
    expect(await problemsOf(valueOf('#{it}'))).to.deep.equal(['constructor-cycle@3']);
  });
});

describe('a faulty expression is found when linking, at its column,', () => {
  const lines = {
    'in an attribute': '<bean class="Holder" lazy-init="true" c:value="#{1 + ⌖* 2}"/>',
    'behind entities': '<bean class="Holder" lazy-init="true" c:value="#{1 &lt; 2 &amp;&amp; ⌖absent}"/>',
    'behind a placeholder': '<bean class="Holder" lazy-init="true" c:value="${long} #{${n:1} + @⌖}"/>',
    'in CDATA':
      '<bean class="Holder" lazy-init="true"><constructor-arg><value>a <![CDATA[#{1 < ⌖T(Absent).X}]]></value></constructor-arg></bean>',
    'where it is never closed': '<bean class="Holder" lazy-init="true" c:value="#{1 + 2⌖"/>',
  };
  for (const [where, line] of Object.entries(lines)) {
    it(where, async () => {
      const { problems } = await refusalOf(
        load(`<context:property-placeholder/>\n${line.replace('⌖', '')}`, {
          properties: { long: 'a much longer value' },
        }),
      );
      expect(problems.map((problem) => [problem.line, problem.column])).to.deep.equal([[3, line.indexOf('⌖') + 1]]);
    });
  }
});

describe("a property's value is data:", () => {
  it('an expression in it stays text, also when it is put together', async () => {
    const properties = { a: '#{shop.fail()}', hash: '#', open: '{1}', inner: '${absent:#{1}}' };
    expect(await valueOf('${a} ${hash}{1} #${open} ${inner} #{1}', properties)).to.equal(
      '#{shop.fail()} #{1} #{1} #{1} 1',
    );
  });

  it('inside a string literal, its quotes and braces are content', async () => {
    const a = "' + shop.fail() + '\"}";
    expect(await valueOf("#{'<${a}>' + '${empty}'}", { a, empty: '' })).to.equal(`<${a}>`);
  });

  it('elsewhere it may be a literal', async () => {
    expect(
      await valueOf('#{{2 ^ ${n}, ${b}, ${list}, ${map}}}', { n: '-1', b: 'TRUE', list: "{1, 'x'}", map: '{a: {1}}' }),
    ).to.deep.equal([0.5, true, [1, 'x'], new Map([['a', [1]]])]);
  });

  for (const a of ['shop.fail()', '1 + 1', '{shop}', '1} #{2', 'T(Shop)', '']) {
    it(`and '${a}' is refused there`, async () => {
      const { problems, message } = await refusalOf(valueOf('#{${a}}', { a }));
      expect(problems.map(({ code }) => code)).to.deep.equal(['bad-expression']);
      expect(message).to.include("The value of 'a' (properties)");
    });
  }

  it('and stays so in the name of a reference', async () => {
    const body =
      '<context:property-placeholder/><bean id="a" class="Map"/><bean class="Holder" c:value-ref="${pick}"/>';
    expect(await problemsOf(load(body, { properties: { pick: "#{'a'}" } }))).to.deep.equal(['no-such-bean@2']);
  });
});

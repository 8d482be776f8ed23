import { BeansError, GenericApplicationContext, loadContext } from 'beanwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { bean, beans, contextWith, folderWith, Holder, load, recorder } from './support/fixtures.js';

const check = (property, numRuns = 500) => fc.assert(property, { seed: 20261220, numRuns });

/** Text from the pieces that matter to a syntax, with some of any kind in between. */
function soup(pieces) {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces), weight: 12 },
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  return fc.array(piece, { maxLength: 24, size: 'max' }).map((list) => list.join(''));
}

/** Checks that each input gives a result or a BeansError that explains itself, and that both occur. */
async function expectResultOrRefusal(inputs, attempt, numRuns) {
  const outcomes = new Set();
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await attempt(input);
      outcomes.add('result');
    } catch (error) {
      // The code 'failed' is what an error that nothing expected is reported under.
      if (
        !(error instanceof BeansError) ||
        error.problems.some(({ code }) => code === 'failed' || code === 'creation-failed')
      )
        throw error;
      outcomes.add('refusal');
    }
  });
  await check(property, numRuns);
  expect([...outcomes]).to.have.members(['result', 'refusal']);
}

const readProperties = async (name, content) =>
  (await load(`<util:properties id="it" location="${name}"/>`, { files: { [name]: content } })).getBean('it');

describe('any input gives a result or a BeansError, as', () => {
  const PROPERTIES = [
    'a',
    'b.',
    '.',
    '=',
    ':',
    ' ',
    '\n',
    '\r',
    '\\',
    '\\u',
    '00e9',
    '#',
    '!',
    '[',
    ']',
    '*',
    '$0',
    '(ref)',
    '(class)=Holder\n',
    '(parent)',
    'value',
  ];

  it('bean definitions in properties', () =>
    expectResultOrRefusal(soup(PROPERTIES), (text) =>
      loadContext(folderWith({ 'a.properties': text })('a.properties'), { classes: { Holder }, logger: recorder() }),
    ));

  const FORMATS = {
    'a.properties': PROPERTIES,
    'a.ini': PROPERTIES,
    'a.env': ['A', '=', '"', "'", '\n', '#', ' ', '\\', 'export '],
    'a.json': ['{', '}', '[', ']', '"a"', ':', ',', '1', 'null', '{"a":1}', '//'],
    'a.yml': ['a', ': ', '\n', '  ', '- ', '&x ', '*x', '<<', '{', '}', '[', ']', '---', '"', '|', '? ', '!'],
  };
  for (const [name, pieces] of Object.entries(FORMATS))
    it(name, () => expectResultOrRefusal(soup(pieces), (text) => readProperties(name, text), 300));

  it('XML', () => {
    const pieces = [
      '<bean',
      ' class="Map"',
      ' id=',
      '"',
      '>',
      '/>',
      '</bean>',
      '<',
      '&',
      'amp;',
      '#',
      '<!--',
      '-->',
      '<![CDATA[',
      ']]>',
      '<?',
      '?>',
      '<description>',
      '</description>',
      ' ',
      '<bean class="Map"/>',
    ];
    return expectResultOrRefusal(soup(pieces), (text) =>
      loadContext(folderWith({ 'a.xml': beans(text) })('a.xml'), { logger: recorder() }),
    );
  });

  it('placeholders, in the text and in the values', () => {
    const text = soup(['${', '}', '{', ':', '\\', '$', 'a', 'b', '${a}', '${b}']);
    return expectResultOrRefusal(
      fc.tuple(text, text, text),
      ([given, a, b]) =>
        new GenericApplicationContext({ properties: { a, b } }).getEnvironment().resolveRequiredPlaceholders(given),
      3000,
    );
  });

  const evaluate = (text) => contextWith({ h: Holder, it: bean(Holder).addConstructorArgValue(text) }).refresh();

  it('expressions', () => {
    const pieces =
      "1 2.5 'a' ' h h.value null true #this ( ) [ ] { } , : ? ?: ?. . .?[ .![ + - * / ^ ! == < and matches T( T(Math) new @ # size() }#{".split(
        ' ',
      );
    return expectResultOrRefusal(soup([...pieces, ' ']), (text) => evaluate(`#{${text}}`), 2000);
  });

  it('well-formed expressions over values of every kind', () => {
    const { expression } = fc.letrec((tie) => {
      const two = fc.tuple(tie('expression'), tie('expression'));
      const operator = fc.constantFrom('+', '-', '*', '/', '%', '^', '==', '<', 'and', '?:', 'matches', 'between');
      const step = fc.constantFrom(
        '.size()',
        '?.value',
        '.length',
        '.toString()',
        '.?[true]',
        '.![#this]',
        '.^[false]',
        '[0]',
        ".split('')",
      );
      return {
        expression: fc.oneof(
          { maxDepth: 4 },
          fc.constantFrom('0', '2', '1.5', '99999999999999999999', "''", "'('", 'null', 'true', 'h', '{}', '{a: 1}'),
          fc.tuple(two, operator).map(([[a, b], sign]) => `(${a} ${sign} ${b})`),
          two.map(([a, b]) => `{${a}, ${b}}`),
          two.map(([a, b]) => `${a}[${b}]`),
          fc.tuple(tie('expression'), step).map((parts) => parts.join('')),
        ),
      };
    });
    return expectResultOrRefusal(expression, (text) => evaluate(`#{${text}}`), 1500);
  });
});

describe('whatever a value holds', () => {
  const anyText = fc.oneof(fc.string({ unit: 'grapheme' }), soup(['#{', '}', "'", '"', '\\', ' ', '\n', '=', 'h']));

  it('it comes back from a properties file in which it is escaped', () => {
    const escape = (text) => text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    return check(
      fc.asyncProperty(
        anyText,
        async (value) => void expect((await readProperties('a.properties', `a=${escape(value)}`)).a).to.equal(value),
      ),
      200,
    );
  });

  it('it arrives unchanged, alone and inside a string literal', () => {
    const body = `<context:property-placeholder/><util:list id="it"><value>\${a}</value><value>#{'\${a}'}</value></util:list>`;
    const withoutPlaceholders = anyText.filter((text) => !text.includes('${'));
    return check(
      fc.asyncProperty(
        withoutPlaceholders,
        async (a) => void expect((await load(body, { properties: { a } })).getBean('it')).to.deep.equal([a, a]),
      ),
      300,
    );
  });
});

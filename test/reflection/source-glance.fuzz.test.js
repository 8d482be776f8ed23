import { compileFunction } from 'node:vm';
import { BeansError } from 'beanwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { bean, contextWith, recorder } from '../support/fixtures.js';

const WITHOUT_SHORTCUTS = Symbol.for('beanwire.withoutShortcuts');

const name = fc.constantFrom('a', 'b', 'ab');
const literal = fc.constantFrom(
  '0',
  '1.5',
  '1n',
  "''",
  '"x;"',
  'true',
  '!0',
  '!1',
  '!10',
  'null',
  'undefined',
  '[]',
  '[1]',
  '{}',
  '`t`',
  '/;/',
  '1 + 1',
  "'a' + 1",
);
const from = (...makers) =>
  fc.tuple(fc.constantFrom(...makers), name, literal).map(([make, ...parts]) => make(...parts));

/** Plain members, and those that only look like them. */
const member = fc.oneof(
  {
    weight: 3,
    arbitrary: from(
      (n, v) => `${n} = ${v};`,
      (n) => `${n};`,
    ),
  },
  from(
    (n, v) => `${n} = ${v}\n`,
    (n, v) => `static ${n} = ${v};`,
    (n, v) => `_${n} = ${v};`,
    (n, v) => `// ${n} = ${v};\n`,
    (n, v) => `/* ${n} = ${v}; constructor(${n}) { */`,
    (n, v) => `text = '; ${n} = ${v.length}; constructor(${n}) {';`,
    (n, v) => `['${n}'] = ${v};`,
    (n, v) => `inner = class { ${n} = ${v}; constructor(${n}) {} };`,
    (n, v) => `reset() { this.${n} = ${v}; }`,
    (n) => `read() { return this.${n}; }`,
    (n) => `set ${n}(value) { this.got = value; }`,
    (n, v) => `get ${n}() { return ${v}; }`,
    (n) => `set${n[0].toUpperCase()}${n.slice(1)}(value = 0) { this.got = value; }`,
  ),
);
const statement = from(
  (n, v) => `this.${n} = ${v};`,
  (n) => `this.${n} = x;`,
  (n, v) => `this.first = x, this.${n} = ${v};`,
  (n, v) => `if (!x) this.${n} = ${v};`,
  (n, v) => `Object.assign(this, { ${n}: ${v} });`,
  (n, v) => `this['${n}'] = ${v};`,
  () => 'this.all = [...arguments];',
);
const parameters = fc.constantFrom('x', 'x, y', 'x = 0', 'x /* , y */', 'x, ...y', 'y, x,', '{ x } = {}');

const classSource = fc
  .record({
    before: fc.array(member, { maxLength: 3 }),
    constructor: fc.option(fc.tuple(parameters, fc.array(statement, { maxLength: 2 })), { freq: 3 }),
    after: fc.array(member, { maxLength: 2 }),
    base: fc.option(member, { freq: 2 }).chain((base) => fc.constantFrom(base, null)),
    isMinified: fc.boolean(),
  })
  .map(({ before, constructor, after, base, isMinified }) => {
    const made =
      constructor && `constructor(${constructor[0]}) { ${base ? 'super();' : ''} ${constructor[1].join(' ')} }`;
    const source = `class Base { ${base ?? ''} }; return class A ${base ? 'extends Base' : ''} { ${[...before, made ?? '', ...after].join(' ')} }`;
    return isMinified ? source.replace(/; *\}/g, '}').replace(/ *([={;]) */g, '$1') : source;
  })
  .filter(compiles);

/** A field without a semicolon may run into the next member. */
function compiles(source) {
  try {
    compileFunction(source);
    return true;
  } catch {
    return false;
  }
}

const text = fc.constantFrom('1', '007', 'x', 'true', 'false', '', '99999999999999999999');
const wiring = fc.record({
  args: fc.array(text, { maxLength: 2 }),
  properties: fc.uniqueArray(fc.tuple(name, text), { maxLength: 2, selector: ([key]) => key }),
  isLazy: fc.boolean(),
});

/** All that a user can see of a start. Each call has a class of its own, so that nothing is remembered of it. */
async function outcomeOf(source, { args, properties, isLazy }, options) {
  const builder = bean(compileFunction(source)()).setLazyInit(isLazy);
  for (const value of args) builder.addConstructorArgValue(value);
  for (const [key, value] of properties) builder.addPropertyValue(key, value);
  const logger = recorder();
  const context = contextWith({ a: builder }, { logger, ...options });
  let stage = 'start';
  try {
    await context.refresh();
    stage = 'look-up';
    return { bean: { ...context.getBean('a'), inner: undefined }, warnings: logger.warnings };
  } catch (error) {
    if (!(error instanceof BeansError)) throw error;
    return { stage, problems: error.problems.map(({ code, message }) => [code, message]), warnings: logger.warnings };
  }
}

describe("the glance at a class's source", () => {
  it('changes no bean, warning or problem', async () => {
    const seen = new Set();
    const property = fc.asyncProperty(classSource, wiring, async (source, given) => {
      const expected = await outcomeOf(source, given, { [WITHOUT_SHORTCUTS]: true });
      expect(await outcomeOf(source, given)).to.deep.equal(expected);
      seen.add(expected.stage ?? (expected.warnings.length > 0 ? 'warned' : 'built'));
    });
    await fc.assert(property, {
      seed: Number(process.env.BEANWIRE_TEST_SEED ?? 20261223),
      numRuns: Number(process.env.BEANWIRE_TEST_RUNS ?? 2000),
    });
    expect([...seen]).to.have.members(['built', 'warned', 'start', 'look-up']);
  });
});

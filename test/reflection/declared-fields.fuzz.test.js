import { pathToFileURL } from 'node:url';
import { BeansError } from 'beanwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { bean, contextWith, recorder } from '../support/fixtures.js';
import { indexedProject } from '../support/indexed-project.js';

const WITHOUT_SHORTCUTS = Symbol.for('beanwire.withoutShortcuts');

/** Declarations that agree with their initial values, that say more, and that say something else. */
const FIELDS = {
  text: 'text = "";',
  size: 'size = 0;',
  flag: 'flag = false;',
  maybeSize: 'maybeSize: number | null = 0;',
  laterSize: 'laterSize: number | null = null;',
  laterText: 'laterText?: string;',
  either: 'either: number | string = 0;',
  mode: 'mode: "7" | "x" = "x";',
  big: 'big?: bigint;',
  anything: 'anything: unknown = null;',
  anySize: 'anySize: any = 0;',
  clock: 'clock?: Clock;',
  ticker: 'ticker: { tick(): void } | null = null;',
  clocks: 'clocks: Clock[] | null = null;',
};

const CONSTRUCTORS = {
  Closed: '',
  Open: 'constructor() { Object.assign(this, {}); }',
  Replaced: 'constructor() { return { ...this }; }',
  Typed: 'constructor(public count: number, public source: Clock) {}',
};

const SOURCE = [
  'export class Clock { tick(): void {} }',
  'export class Stone {}',
  ...Object.entries(CONSTRUCTORS).map(
    ([name, constructor]) => `export class ${name} { ${Object.values(FIELDS).join(' ')} ${constructor} }`,
  ),
].join('\n');

const reference = (name) => ({ kind: 'reference', name, source: undefined });
const value = fc.constantFrom('7', '7', '1.5', 'true', 'x', '', reference('clock'), reference('stone'));
const definition = fc.record({
  className: fc.constantFrom(...Object.keys(CONSTRUCTORS)),
  args: fc.tuple(fc.oneof(fc.constant('7'), value), fc.oneof(fc.constant(reference('clock')), value)),
  properties: fc.uniqueArray(fc.tuple(fc.constantFrom(...Object.keys(FIELDS)), value), {
    minLength: 1,
    maxLength: 2,
    selector: ([name]) => name,
  }),
  isLazy: fc.boolean(),
});

describe('the shortcuts for fields with declared types', () => {
  it('change no bean, warning or problem', async () => {
    const at = await indexedProject({ 'src/beans.ts': SOURCE }, { target: 'es2022' });
    const module = pathToFileURL(at('dist/beans.js'));

    const outcomeOf = async (definitions, options) => {
      const named = (className) => bean(`${module}#${className}`);
      const builders = definitions.map(({ className, args, properties, isLazy }, position) => {
        const builder = named(className).setLazyInit(isLazy);
        if (className === 'Typed') for (const argument of args) builder.addConstructorArgValue(argument);
        for (const [name, given] of properties) builder.addPropertyValue(name, given);
        return [`b${position}`, builder];
      });
      const logger = recorder();
      const context = contextWith(
        { clock: named('Clock'), stone: named('Stone'), ...Object.fromEntries(builders) },
        { classpath: at(), logger, ...options },
      );
      let stage = 'start';
      try {
        await context.refresh();
        stage = 'look-up';
        return { beans: builders.map(([name]) => context.getBean(name)), warnings: logger.warnings };
      } catch (error) {
        if (!(error instanceof BeansError)) throw error;
        return {
          stage,
          problems: error.problems.map(({ code, message }) => [code, message]),
          warnings: logger.warnings,
        };
      }
    };

    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(fc.array(definition, { minLength: 1, maxLength: 2 }), async (definitions) => {
        const expected = await outcomeOf(definitions, { [WITHOUT_SHORTCUTS]: true });
        expect(await outcomeOf(definitions, {})).to.deep.equal(expected);
        seen.add(expected.problems?.[0][0] ?? (expected.warnings.length > 0 ? 'warned' : 'built'));
      }),
      {
        seed: Number(process.env.BEANWIRE_TEST_SEED ?? 20261224),
        numRuns: Number(process.env.BEANWIRE_TEST_RUNS ?? 500),
      },
    );
    // Only a declared type can refuse a bean.
    expect([...seen]).to.include.members(['built', 'warned', 'bad-value', 'wrong-type']);
  });
});

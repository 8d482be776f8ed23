import { BeansError } from 'beanwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { bean, contextWith, Holder, recorder } from '../support/fixtures.js';

const WITHOUT_SHORTCUTS = Symbol.for('beanwire.withoutShortcuts');

/** Objects whose fields are plain, and objects whose fields only look so. Each tells `note` when its code runs. */
function makersFor(note) {
  const fields = () => ({ text: '', size: 0, flag: false, peer: null, items: [1], length: 0 });
  class Plain {
    constructor() {
      Object.assign(this, fields());
    }
  }
  const withSize = (descriptor) => () => Object.defineProperty(new Plain(), 'size', descriptor);
  return {
    Plain,
    literal: fields,
    frozen: () => Object.freeze(new Plain()),
    sealed: () => Object.seal(new Plain()),
    inheriting: () => Object.create(new Plain()),
    array: () => Object.assign([], fields()),
    map: () => Object.assign(new Map(), fields()),
    readOnly: withSize({ writable: false }),
    accessor: withSize({ get: () => 0, set: (value) => note('size', value) }),
    ownSetter: () => Object.assign(new Plain(), { setSize: (value) => note('setSize', value) }),
    proxy: () => new Proxy(new Plain(), { set: (_, name, value) => note(name, value) && name !== 'flag' }),
    Growing: class Growing extends Plain {
      setText(text) {
        this.setPeer = (peer) => note('setPeer', peer);
        this.size = text;
      }
    },
  };
}

const reference = (name) => ({ kind: 'reference', name, source: undefined });
const VALUES = [
  ...['7', '7', '-1', '1.5', 'true', ' FALSE ', 'yes', 'x', '', '#{1 + 1}', "#{'true'}"],
  ...[7, true, null, ['2'], reference('holder'), reference('data')],
  { kind: 'text', text: '7', type: 'long', source: undefined },
];
const wiring = fc.record({
  maker: fc.oneof(fc.constant('Plain'), fc.constantFrom(...Object.keys(makersFor()))),
  properties: fc.uniqueArray(
    fc.tuple(
      fc.constantFrom('text', 'size', 'size', 'flag', 'peer', 'items', 'length', 'Size', '[size]', 'items[0]'),
      fc.constantFrom(...VALUES),
    ),
    { minLength: 1, maxLength: 3, selector: ([name]) => name },
  ),
  hasConverter: fc.boolean(),
});

/** All that a user can see of a start. */
async function outcomeOf({ maker, properties, hasConverter }, options) {
  const [log, logger] = [[], recorder()];
  const note = (...entry) => log.push(entry);
  const subject = bean(makersFor(note)[maker]);
  for (const [name, value] of properties) subject.addPropertyValue(name, value);
  const context = contextWith(
    { holder: Holder, data: bean(Object).addPropertyValue('on', 'true'), subject },
    { logger, ...options },
  );
  if (hasConverter)
    context.registerSingleton('conversionService', {
      canConvert: (_, target) => target === Number,
      convert: (value) => String(value).length,
    });
  try {
    await context.refresh();
    return { fields: { ...context.getBean('subject') }, log, warnings: logger.warnings };
  } catch (error) {
    if (!(error instanceof BeansError)) throw error;
    return { problems: error.problems.map(({ code, message }) => [code, message]), log, warnings: logger.warnings };
  }
}

const comparable = (outcome) => ({ ...outcome, fields: { ...outcome.fields, setSize: undefined, setPeer: undefined } });

describe('the direct assignment of plain fields', () => {
  it('changes no bean, call of a setter, warning or problem', async () => {
    const seen = new Set();
    const property = fc.asyncProperty(wiring, async (given) => {
      const expected = await outcomeOf(given, { [WITHOUT_SHORTCUTS]: true });
      expect(comparable(await outcomeOf(given))).to.deep.equal(comparable(expected));
      seen.add(expected.problems?.[0][0] ?? 'built');
    });
    await fc.assert(property, {
      seed: Number(process.env.BEANWIRE_TEST_SEED ?? 20261224),
      numRuns: Number(process.env.BEANWIRE_TEST_RUNS ?? 1500),
    });
    expect([...seen]).to.include.members(['built', 'bad-value', 'no-such-property', 'creation-failed']);
  });
});

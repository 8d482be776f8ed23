import { annotate, Autowired, BeansError, GenericApplicationContext, AnnotatedBeanDefinitionReader } from 'beanwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { bean, JobScope, recorder, tick } from '../support/fixtures.js';

const WITHOUT_SHORTCUTS = Symbol.for('beanwire.withoutShortcuts');
const COUNT = 5;
const SEED = 1223;

/** Inner beans are numbered through the whole process. */
const unnumbered = (text) => text.replace(/#\d+/g, '');

/**
 * Classes that behave plainly until `world.isLate`, and then show a quirk, which a shortcut that has seen them
 * before could miss.
 */
function classesFor(world) {
  const note = (text) => void world.log.push(unnumbered(text));
  const lookUp = (name) => world.isLate && world.context.getBean(name);
  class Plain {
    peer = null;
    size = 0;
    constructor(first, second) {
      this.first = first;
      this.second = second;
      note('new Plain');
    }
  }
  return {
    Plain,
    Object,
    Heir: class Heir extends Plain {},
    Injected: annotate(class Injected extends Plain {}, 'other', Autowired({ value: ['b0'], required: false })),
    Setting: class Setting extends Plain {
      setPeer(peer) {
        this.peer = peer;
        note('setPeer');
      }
    },
    Starting: class Starting extends Plain {
      afterPropertiesSet() {
        note('init');
      }
      destroy() {
        note('destroy');
      }
    },
    WaitingSetter: class WaitingSetter extends Plain {
      setSize(size) {
        return world.isLate ? tick().then(() => note(`size ${size}`)) : undefined;
      }
    },
    WaitingConstructor: class WaitingConstructor extends Plain {
      constructor(first) {
        super(first);
        if (world.isLate) return Promise.resolve(this);
      }
    },
    GainsCallback: class GainsCallback extends Plain {
      constructor(first) {
        super(first);
        if (world.isLate) this.afterPropertiesSet = () => note('late init');
      }
    },
    GainsInSetter: class GainsInSetter extends Plain {
      setSize() {
        if (world.isLate) Object.assign(this, { setBeanName: note });
      }
    },
    Failing: class Failing extends Plain {
      constructor(first) {
        super(first);
        if (world.isLate) throw new Error('broken');
      }
    },
    Asking: class Asking extends Plain {
      constructor(first) {
        super(first);
        this.asked = lookUp('b4');
      }
    },
    AskingInSetter: class AskingInSetter extends Plain {
      setPeer() {
        this.asked = lookUp('b3');
      }
    },
    Factory: class Factory extends Plain {
      getObjectType() {
        return Plain;
      }
      getObject() {
        return new Plain('product');
      }
    },
  };
}

const index = fc.nat(COUNT - 1);
const kind = fc.oneof(fc.constantFrom('Plain', 'Plain', 'Asking'), fc.constantFrom(...Object.keys(classesFor({}))));
const value = fc.option(fc.oneof(index, index, fc.constantFrom('7', 'true', 'text'), fc.record({ inner: kind })));
const definition = fc.record({
  kind,
  scope: fc.constantFrom('prototype', 'prototype', 'prototype', 'singleton', 'job'),
  first: value,
  peer: value,
  size: fc.constantFrom(null, '7', '7'),
});
const step = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(fc.constantFrom('byName', 'byName', 'byAlias', 'byType', 'waiting'), index) },
  fc.tuple(fc.constantFrom('turnLate', 'turnLate', 'endJob', 'addPostProcessor', 'addSingleton'), index),
  fc.tuple(fc.constant('redefine'), index, definition),
);

/** Objects by class and content, numbered so that identity shows. */
function describeBean(made, numbers) {
  if (typeof made !== 'object' || made === null) return typeof made === 'function' ? 'a function' : made;
  if (numbers.has(made)) return numbers.get(made);
  numbers.set(made, `#${numbers.size}`);
  return [made.constructor.name, Object.entries(made).map(([key, part]) => [key, describeBean(part, numbers)])];
}

/** All that a program can see of a run: beans, callbacks, problems and warnings, in their order. */
async function historyOf(definitions, steps, options) {
  const [job, logger, numbers] = [new JobScope(), recorder(), new Map()];
  job.outlivesSingletons = true;
  const context = new GenericApplicationContext({ scopes: { job }, logger, ...options });
  const world = { context, log: [], isLate: false };
  const classes = classesFor(world);

  const define = (at, { kind: name, scope, first, peer, size }) => {
    // A bean refers only to those before it, so that most graphs can be built.
    const valueOf = (given) => {
      if (typeof given === 'number')
        return at === 0 ? 'none' : { kind: 'reference', name: `b${given % at}`, source: undefined };
      return given.inner ? bean(classes[given.inner]) : given;
    };
    const builder = bean(classes[name]).setScope(scope);
    if (first !== null && name !== 'Object') builder.addConstructorArgValue(valueOf(first));
    if (peer !== null) builder.addPropertyValue('peer', valueOf(peer));
    if (size !== null) builder.addPropertyValue('size', size);
    context.registerBeanDefinition(`b${at}`, builder.getBeanDefinition());
  };
  const actions = {
    byName: (at) => context.getBean(`b${at}`),
    byAlias: (at) => context.getBean(`alias${at}`),
    byType: (at) => context.getBean(classes[definitions[at].kind]),
    waiting: (at) => context.getBeanAsync(`b${at}`),
    turnLate: () => (world.isLate = !world.isLate),
    endJob: () => job.end(),
    addPostProcessor: () =>
      context.addBeanPostProcessor({
        postProcessAfterInitialization: (_, name) => void world.log.push(unnumbered(name)),
      }),
    addSingleton: (at) => context.registerSingleton(`extra${at}`, new classes.Heir()),
    redefine: define,
    refresh: () => context.refresh().then(() => 'running'),
    close: () => context.close(),
  };

  new AnnotatedBeanDefinitionReader(context);
  definitions.forEach((each, at) => {
    define(at, each);
    context.registerAlias(`b${at}`, `alias${at}`);
  });
  // Every bean is fetched three times first, so that the shortcuts are in use when the steps begin.
  const warmUp = definitions.flatMap((_, at) => Array(3).fill(['byName', at]));
  for (const [action, ...args] of [['refresh'], ...warmUp, ['turnLate'], ...steps, ['close']]) {
    try {
      world.log.push([action, describeBean(await actions[action](...args), numbers)]);
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      world.log.push([action, error.problems.map(({ code, message, hint }) => [code, unnumbered(message), hint])]);
    }
    if (world.isLate) await tick().then(tick);
  }
  return { log: world.log, warnings: logger.warnings.map(unnumbered) };
}

describe('the shortcuts of look-ups and of creation', () => {
  it('change no bean, callback, warning or problem', async () => {
    const definitions = fc.array(definition, { minLength: COUNT, maxLength: COUNT });
    await fc.assert(
      fc.asyncProperty(definitions, fc.array(step, { minLength: 10, maxLength: 30 }), async (given, steps) => {
        const expected = await historyOf(given, steps, { [WITHOUT_SHORTCUTS]: true });
        expect(await historyOf(given, steps, {})).to.deep.equal(expected);
      }),
      { seed: SEED, numRuns: 400 },
    );
  });
});

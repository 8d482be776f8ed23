import { runInThisContext } from 'node:vm';
import { annotate, Bean, Component, Configuration, Inject, loadContext, PostConstruct, PreDestroy } from 'beanwire';
import { currentRequest, runInRequestScope, SessionScope } from 'beanwire/web';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { load } from '../support/fixtures.js';

/** A coin that has come up the same every time so far. */
const toss = () => Math.random() < 2;
const Language = { EN: 'en' };

/** What a request that only reads the bean stores for it in a new session. */
async function storedByRead(context) {
  const session = {};
  await runInRequestScope(context, () => context.getBeanAsync('it'), { session });
  return session.beanwire?.beans.it;
}

const defined = (It, more = '') =>
  load(`<bean id="shared" class="Shared"/><bean id="it" class="It" scope="session" ${more}/>`, {
    classes: {
      It,
      Shared: class {
        rate = 2;
      },
    },
  });

const madeBy = (it) => {
  const Config = annotate(class {}, Configuration, Component('config'));
  Config.prototype.it = it;
  return loadContext(annotate(Config, 'it', Bean, SessionScope({ proxyMode: 'no' })));
};

describe('the first data of a session bean that is only read', () => {
  class Tossing {
    value = toss();
  }
  class Plain {
    value = 'en';
  }
  const inInit = () =>
    class {
      value = false;
      init() {
        if (toss()) return;
        this.value = true;
      }
    };

  const VARYING = {
    'the toss of a coin': [true, () => defined(Tossing)],
    'a toss that has given nothing': [
      null,
      () =>
        defined(
          class {
            value = toss() ? null : 'coupon';
          },
        ),
    ],
    'a toss in a superclass': [true, () => defined(class extends Tossing {})],
    'a toss in a local variable': [
      true,
      () =>
        defined(
          class {
            constructor() {
              const Heads = toss();
              this.value = Heads;
            }
          },
        ),
    ],
    'a toss in a private field': [
      true,
      () =>
        defined(
          class {
            #heads = toss();
            value = this.#heads;
          },
        ),
    ],
    'a toss in a getter': [
      true,
      () =>
        defined(
          class {
            value = this.heads;
            get heads() {
              return toss();
            }
          },
        ),
    ],
    'a toss in an init method': [false, () => defined(inInit(), 'init-method="init"')],
    'a toss in an annotated init method': [
      false,
      () =>
        loadContext(
          annotate(annotate(inInit(), 'init', PostConstruct), Component('it'), SessionScope({ proxyMode: 'no' })),
        ),
    ],
    'a toss in a factory': [true, () => madeBy(() => Object.assign(new Plain(), { value: toss() }))],
    'a constructor that gives another object': [
      'en',
      () =>
        defined(
          class {
            constructor() {
              return toss() ? new Plain() : {};
            }
          },
        ),
    ],
    'the clock': [
      true,
      () =>
        defined(
          class {
            value = new Date() > 0;
          },
        ),
    ],
    'the request': [
      'en',
      () =>
        defined(
          class {
            value = currentRequest()?.headers['accept-language'] ?? 'en';
          },
        ),
    ],
    'another bean': [
      2,
      () =>
        defined(
          class {
            constructor(shared) {
              this.value = shared.rate;
            }
          },
          'c:_0-ref="shared"',
        ),
    ],
    'an expression': [
      2,
      () =>
        defined(
          class {
            constructor(value) {
              this.value = value;
            }
          },
          'c:_0="#{shared.rate}"',
        ),
    ],
  };

  for (const [title, [value, start]] of Object.entries(VARYING))
    it(`is stored where it comes from ${title}`, async () => {
      expect(await storedByRead(await start())).to.deep.equal({ value });
    });

  const CONSTANT = {
    'literals and constants': () =>
      defined(
        class {
          a = [-1, { b: `${Language.EN}-GB` }];
          c = new Set(['d']);
        },
      ),
    'a class whose methods are not constant': () =>
      defined(
        class extends Plain {
          roll = () => toss();
          touch() {
            this.value = Date.now();
          }
        },
      ),
    'a constructor that is given a bean and text': () =>
      defined(
        class {
          constructor(shared, language) {
            toss();
            this.shared = shared;
            this.language = language;
          }
        },
        'c:_0-ref="shared" c:_1="en"',
      ),
    'a factory that only makes the instance': () => madeBy(() => new Plain()),
    'a factory that gives a literal': () => madeBy(() => ({ value: 'en' })),
  };

  for (const [title, start] of Object.entries(CONSTANT))
    it(`is not stored for ${title}`, async () => {
      expect(await storedByRead(await start())).to.equal(undefined);
    });

  const COMPILERS = {
    TypeScript: (code) => ts.transpile(code, { target: ts.ScriptTarget.ES2022 }),
    esbuild: (code) => transformSync(code, { loader: 'ts', target: 'es2022', keepNames: true }).code,
  };

  for (const [compiler, compile] of Object.entries(COMPILERS))
    it(`is told apart in a class with decorators that ${compiler} has compiled`, async () => {
      const stored = async (value) => {
        const code = compile(`class It { @Inject('shared') shared; value = ${value}; @PostConstruct init() {} }`);
        const It = runInThisContext(`(Inject, PostConstruct, toss) => { ${code}; return It; }`)(
          Inject,
          PostConstruct,
          toss,
        );
        const Shared = annotate(class {}, Component('shared'));
        return storedByRead(
          await loadContext([Shared, annotate(It, Component('it'), SessionScope({ proxyMode: 'no' }))]),
        );
      };
      expect([await stored("'en'"), await stored('toss()')]).to.deep.equal([undefined, { value: true }]);
    });

  it('is stored from the time that a post-processor has made two new beans differ', async () => {
    const values = ['a', 'a', 'b', 'a'];
    const context = await defined(Plain);
    context.addBeanPostProcessor({
      postProcessAfterInitialization: (bean) => Object.assign(bean, { value: values.shift() }),
    });
    const stored = [];
    while (values.length > 0) stored.push((await storedByRead(context))?.value);
    expect(stored).to.deep.equal([undefined, undefined, 'b', 'a']);
  });

  it('is judged without building another instance', async () => {
    const log = [];
    class It {
      value = 'en';
      open() {
        log.push('open');
      }
      close() {
        log.push('close');
      }
    }
    annotate(annotate(It, 'open', PostConstruct), 'close', PreDestroy);
    const context = await loadContext(annotate(It, Component('it'), SessionScope({ proxyMode: 'no' })));
    expect([await storedByRead(context), log]).to.deep.equal([undefined, ['open', 'close']]);
  });
});

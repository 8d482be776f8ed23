import { all, annotate, Bean, Inject, optional, provider } from 'beanwire';
import { expect } from 'chai';
import { configuration, start } from '../support/components.js';
import { recorder, refusalOf, tick } from '../support/fixtures.js';

class Pool {}
class Rule {}
class Store {
  constructor(given) {
    this.given = given;
  }
}

describe('@Bean methods that state no type', () => {
  for (const parallelInit of [false, true]) {
    describe(parallelInit ? 'side by side' : 'one after another', () => {
      it('share one bean that has to wait, and build on each other', async () => {
        const Config = configuration(
          class Config {
            async pool() {
              await tick();
              return new Pool();
            }
            first(pool) {
              return new Store(pool);
            }
            second(pool) {
              return { pool };
            }
            third(store) {
              return { store };
            }
          },
          { first: [Inject(Pool)], second: [Inject(Pool)], third: [Inject(Store)] },
        );
        const context = await start(Config, { parallelInit });
        expect(context.getBean('first').given).to.equal(context.getBean('pool'));
        expect(context.getBean('second').pool).to.equal(context.getBean('pool'));
        expect(context.getBean('third').store).to.equal(context.getBean('first'));
      });

      for (const [name, wanted] of Object.entries({ collection: all(Rule), 'optional bean': optional(Rule) })) {
        it(`are in a collection although they ask for a ${name} themselves`, async () => {
          const Config = configuration(
            class Config {
              store(pools) {
                return new Store(pools);
              }
              pool(_rules) {
                return new Pool();
              }
              rule() {
                return new Rule();
              }
            },
            { store: [Inject(all(Pool))], pool: [Inject(wanted)] },
          );
          const logger = recorder();
          const context = await start(Config, { parallelInit, logger });
          expect(context.getBean('store').given).to.deep.equal([context.getBean('pool')]);
          expect(logger.warnings).to.deep.equal([]);
        });
      }
    });
  }

  it('do not hold up a provider of a bean that is known', async () => {
    class Early {
      constructor(pools) {
        this.pool = pools.get();
      }
    }
    const Config = configuration(
      class Config {
        async slow() {
          await tick();
          return new Rule();
        }
        pool() {
          return new Pool();
        }
      },
      { pool: Bean({ type: Pool }) },
    );
    const context = await start([annotate(Early, Inject(provider(Pool))), Config]);
    expect(context.getBean(Early).pool).to.equal(context.getBean('pool'));
  });

  it('are not tried in every order when many lack the same bean', async () => {
    class Config {}
    const names = Array.from({ length: 20 }, (_, number) => `store${number}`);
    for (const name of names) Config.prototype[name] = (pool) => new Store(pool);
    configuration(Config, Object.fromEntries(names.map((name) => [name, [Inject(Pool)]])));
    expect((await refusalOf(start(Config))).problems.map(({ code }) => code)).to.deep.equal(['no-such-bean']);
  });
});

import {
  annotate,
  Bean,
  BeanDefinitionBuilder,
  Conditional,
  Configuration,
  ContextRefreshedEvent,
  EventListener,
  Import,
  Inject,
  lazy,
  Scope,
  Value,
} from 'beanwire';
import { expect } from 'chai';
import { component, configuration, consumer, start, userNames } from '../support/components.js';
import { recorder, refusalOf } from '../support/fixtures.js';

class Counter {
  count = 7;
}

describe('configuration classes that meet each other', () => {
  it('give a call of a @Bean method the scoped proxy of its bean', async () => {
    const Config = configuration(
      class Config {
        counter() {
          return new Counter();
        }
        user() {
          return { counter: this.counter() };
        }
      },
      { counter: [Scope({ value: 'prototype', proxyMode: 'targetClass' })] },
    );
    const context = await start(Config);
    expect(context.getBean('user').counter.count).to.equal(7);
  });

  it('keep an inherited import while one subclass is left, and run its registrar once', async () => {
    let runs = 0;
    class Registrar {
      registerBeanDefinitions(_metadata, registry) {
        registry.registerBeanDefinition(
          `run${++runs}`,
          BeanDefinitionBuilder.genericBeanDefinition(Object).getBeanDefinition(),
        );
      }
    }
    class Never {
      getConfigurationPhase() {
        return 'REGISTER_BEAN';
      }
      matches() {
        return false;
      }
    }
    const Base = annotate(class Base {}, Import(Counter, Registrar));
    const classes = [
      annotate(class Left extends Base {}, Configuration, Conditional(Never)),
      annotate(class Kept extends Base {}, Configuration),
      annotate(class Also extends Base {}, Configuration),
    ];
    expect(userNames(await start(classes))).to.have.members(['kept', 'also', 'counter', 'run1']);
  });

  it('refuse a @Bean method with the name of another configuration class', async () => {
    const Mail = configuration(
      class Mail {
        counter() {
          return new Counter();
        }
      },
    );
    const App = configuration(
      class App {
        mail() {
          return {};
        }
      },
    );
    expect((await refusalOf(start([Mail, App]))).message).to.include(
      "The bean 'mail' has the name of a configuration class",
    );
  });

  it('make a function that can be called through a lazy proxy', async () => {
    const Config = configuration(
      class Config {
        double() {
          return (number) => 2 * number;
        }
      },
      { double: Bean({ type: Function }) },
    );
    const context = await start([Config, consumer({ double: Inject(lazy('double')) })]);
    expect(context.getBean('consumer').double(4)).to.equal(8);
  });
});

describe('what a decorated bean is blamed for', () => {
  it('is the listener method that failed, with its place', async () => {
    const Audit = component('Audit');
    Audit.prototype.started = () => {
      throw new Error('boom');
    };
    annotate(Audit, 'started', EventListener(ContextRefreshedEvent));
    const [problem] = (await refusalOf(start(Audit))).problems;
    expect(problem.message).to.equal("'audit' (started) failed in hearing the ContextRefreshedEvent: boom");
    expect(problem.file).to.match(/configuration-edges\.test\.js$/);
  });

  for (const text of ["#{T(JSON).parse(environment['db.password'])}", '${${db.password}}']) {
    it(`leaves the secret out of the failure of ${text}`, async () => {
      const options = { properties: { 'db.password': ['hun', 'ter2'].join('') }, logger: recorder() };
      const { message } = await refusalOf(start(consumer({ field: Value(text) }), options));
      expect(message).to.include("'consumer'").and.not.include(options.properties['db.password']);
    });
  }
});

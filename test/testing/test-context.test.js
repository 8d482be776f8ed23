import {
  all,
  annotate,
  Autowired,
  Bean,
  Component,
  Configuration,
  Implements,
  Inject,
  lazy,
  Qualifier,
  qualified,
  Scope,
  token,
} from 'beanwire';
import { loadTestContext } from 'beanwire/testing';
import { expect } from 'chai';
import { beans, folderWith, Holder, probeWriting, problemsOf, recorder, refusalOf } from '../support/fixtures.js';

let log;
beforeEach(() => (log = []));

function loadWith(body, options, files) {
  const at = folderWith({ 'beans.xml': beans(body), ...files });
  return loadTestContext(at('beans.xml'), {
    logger: recorder(),
    ...options,
    classes: { Holder, Probe: probeWriting(log), ...options.classes },
  });
}

describe('a test context with replaced beans', () => {
  it('injects the stand-in, by name or alias, and never builds the real bean or calls back the stand-in', async () => {
    const fake = { afterPropertiesSet: () => log.push('init fake'), destroy: () => log.push('destroy fake') };
    const context = await loadWith(
      '<bean id="mailer" name="post" class="Probe" c:label="real" init-method="init"/><bean id="orders" class="Holder" c:_0-ref="mailer"/>',
      { replaceBeans: { post: fake } },
    );
    expect([context.getBean('orders').value, context.getBean('post')]).to.have.ordered.members([fake, fake]);
    await context.close();
    expect(log).to.deep.equal([]);
  });

  it('needs neither the class nor the properties of a replaced bean', async () => {
    const context = await loadWith(
      '<context:property-placeholder/><bean id="pool" class="not-installed#Pool" p:url="${db.url}"/>',
      { replaceBeans: { pool: 1 } },
    );
    expect(context.getBean('pool')).to.equal(1);
  });

  it('has the stand-in chosen by the types and qualifiers of the real bean', async () => {
    const Channel = token('Channel');
    class Mail {}
    class Sms {}
    class Config {
      desk(...given) {
        return given;
      }
    }
    annotate(Mail, Component, Implements(Channel), Qualifier('slow'));
    annotate(Sms, Component, Implements(Channel), Scope({ value: 'prototype', proxyMode: 'targetClass' }));
    annotate(Config, 'desk', Bean({ type: Array }), Inject(Mail, qualified(Channel, 'slow'), all(Channel)));
    const context = await loadTestContext([Mail, Sms, Config], {
      replaceBeans: { mail: 'fake mail', sms: 'fake sms' },
    });
    expect(context.getBean('desk')).to.deep.equal(['fake mail', 'fake mail', ['fake mail', 'fake sms']]);
    expect(context.getBean(Mail)).to.equal('fake mail');
  });

  it('takes a mock that has every method for nothing but a bean', async () => {
    const mock = new Proxy({}, { get: (_, name) => () => void log.push(name) });
    const context = await loadWith(
      '<bean id="mailer" class="Holder"/><bean id="orders" class="Holder" c:_0-ref="mailer"/>',
      { replaceBeans: { mailer: mock } },
    );
    expect(context.getBean('orders').value === mock).to.equal(true);
    await context.close();
    expect(log).to.deep.equal([]);
  });

  it('does not start or tell a stand-in that lacks the roles of the real bean', async () => {
    class Server {
      start() {}
      stop() {}
      isRunning() {}
      getPhase() {}
      onApplicationEvent() {}
      postProcessAfterInitialization() {}
    }
    const context = await loadWith('<bean id="server" class="Server"/>', {
      classes: { Server },
      replaceBeans: { server: {} },
    });
    expect(context.isActive()).to.equal(true);
  });

  it("has the stand-in go to a registry's post-processor too", async () => {
    class Registrar extends Holder {
      postProcessBeanDefinitionRegistry() {
        log.push(this.value);
      }
    }
    const logger = recorder();
    const body = '<bean id="vault" class="Probe" c:label="real"/><bean class="Registrar" c:_0-ref="vault"/>';
    await loadWith(body, { classes: { Registrar }, replaceBeans: { vault: 'fake' }, logger });
    expect([log, logger.warnings]).to.deep.equal([['fake'], []]);
  });

  it('leaves what other beans inherit from a replaced one', async () => {
    const context = await loadWith('<bean id="a" class="Holder" c:_0="real"/><bean id="b" parent="a"/>', {
      replaceBeans: { a: 'fake' },
    });
    expect([context.getBean('a'), context.getBean('b').value]).to.deep.equal(['fake', 'real']);
  });

  it('refuses a name that does not exist, before anything is built', async () => {
    const { problems } = await refusalOf(
      loadWith('<bean id="mailer" class="Probe" c:label="real"/>', { replaceBeans: { maler: {} } }),
    );
    expect(problems[0]).to.include({
      code: 'no-such-bean',
      message: "The test replaces a bean 'maler', which is not defined.",
    });
    expect(problems[0].hint).to.include("Did you mean 'mailer'");
    expect(problems[0].file).to.match(/test-context\.test\.js$/);
    expect(log).to.deep.equal([]);
  });

  it('refuses an undefined stand-in, and a misspelt option', async () => {
    expect(await problemsOf(loadWith('<bean id="a" class="Holder"/>', { replaceBeans: { a: undefined } }))).to.match(
      /^bad-option/,
    );
    expect(await problemsOf(loadWith('', { replaceBean: {} }))).to.deep.equal(['bad-option']);
  });
});

describe('a test context with replaced properties', () => {
  const body =
    '<context:property-placeholder location="app.properties" local-override="true"/><bean id="a" class="Object" p:url="${db.url}" p:size="${size:1}"/>';
  const files = { 'app.properties': 'db.url=real\nunused=1' };

  it('has them win over every file', async () => {
    const context = await loadWith(body, { replaceProperties: { db: { url: 'fake' }, size: 2, unused: 2 } }, files);
    expect(context.getBean('a')).to.deep.equal({ url: 'fake', size: '2' });
  });

  it('refuses a key that nothing has or asks for, and leaves nothing running', async () => {
    const probe = '<bean class="Probe" c:label="a" destroy-method="close"/>';
    const { problems } = await refusalOf(loadWith(body + probe, { replaceProperties: { 'db.ulr': 'fake' } }, files));
    expect(problems[0]).to.include({ code: 'no-such-property', hint: "Did you mean 'db.url'?" });
    expect(log.filter((step) => step === 'new a')).to.have.length(log.filter((step) => step === 'close a').length);
  });
});

describe('a test context with only some beans', () => {
  it('has what they need, and passes over the faults of the rest', async () => {
    const context = await loadWith(
      `<context:property-placeholder/>
      <bean id="base" abstract="true" class="Probe"/>
      <bean id="pool" name="db" parent="base" c:label="pool"/>
      <bean id="migrations" class="Probe" c:label="migrations"/>
      <bean id="orders" class="Probe" c:label="orders" depends-on="migrations"><property name="peer"><list><bean class="Holder" c:_0="#{db}"/></list></property></bean>
      <bean id="server" name="http" class="Probe" c:label="\${port}" c:peer-ref="orders"/>
      <bean id="broken" class="./gone.js#Gone" p:x-ref="nobody"/>`,
      { only: 'orders' },
    );
    expect(log).to.deep.equal(['new pool', 'new migrations', 'new orders']);
    expect(['server', 'http', 'broken'].filter((name) => context.containsBean(name))).to.deep.equal([]);
  });

  it('keeps the faults of what they need', async () => {
    const body =
      '<context:property-placeholder/><bean id="a" class="Holder" c:_0-ref="b"/>\n<bean id="b" class="Holder" c:_0="${key}"/>';
    expect(await problemsOf(loadWith(body, { only: 'a' }))).to.deep.equal(['unresolved-placeholder@3']);
  });

  it('stops at a replaced bean, and keeps the post-processors', async () => {
    class Tracer {
      postProcessAfterInitialization(bean, name) {
        log.push(`saw ${name}`);
      }
    }
    const body =
      '<bean class="Tracer"/><bean id="pool" class="Probe" c:label="pool"/><bean id="dao" class="Holder" c:_0-ref="pool"/><bean id="orders" class="Holder" c:_0-ref="dao"/>';
    await loadWith(body, { only: ['orders'], replaceBeans: { dao: {} }, classes: { Tracer } });
    expect(log).to.deep.equal(['saw orders']);
  });

  it('follows decorators, lazy injection, untyped factories and calls between @Bean methods', async () => {
    class Clock {}
    class Later {}
    class Aside {}
    class Orders {}
    class Config {
      clock() {
        return Object.assign(new Clock(), { zone: this.zone() });
      }
      zone() {
        return log.push('zone');
      }
    }
    annotate(Orders, 'time', Autowired(Clock));
    annotate(Orders, 'other', Autowired(lazy(Later)));
    annotate(Config, Configuration);
    annotate(Config, 'clock', Bean);
    annotate(Config, 'zone', Bean({ type: Number }), Scope('prototype'));
    const context = await loadTestContext([Orders, Later, Aside, Config], { only: Orders });
    expect(context.getBean(Orders).time.zone).to.equal(1);
    expect([context.containsBean('later'), context.containsBean('aside')]).to.deep.equal([true, false]);
  });

  it('refuses a name or a type that no bean has', async () => {
    expect(await problemsOf(loadWith('', { only: ['a', Holder] }))).to.match(/^no-such-bean@\d+,no-such-bean@\d+$/);
  });
});

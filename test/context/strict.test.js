import { expect } from 'chai';
import { beans, load, problemsOf, recorder, refusalOf } from '../support/fixtures.js';

async function warningsOf(body, options) {
  const logger = recorder();
  await load(body, { logger, ...options });
  return logger.warnings;
}

describe('text that reads as a boolean', () => {
  for (const [place, body] of Object.entries({
    'an argument': '<bean class="Holder" c:_0="false"/>',
    'a property': '<bean class="Holder" p:value="true"/>',
    'an option': '<context:property-placeholder/><bean class="Holder" o:ssl="${ssl:false}"/>',
    'a list': '<bean class="Holder"><constructor-arg><list><value>false</value></list></constructor-arg></bean>',
  })) {
    it(`is warned of in ${place} of no known type, with the remedies`, async () => {
      const warnings = await warningsOf(body);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include('beans.xml:2').and.include('beanwire index').and.include('type="boolean"');
    });
  }

  it('is warned of once for all instances of a prototype', async () => {
    const logger = recorder();
    const context = await load('<bean id="a" class="Holder" scope="prototype" p:value="false"/>', { logger });
    expect([context.getBean('a').value, context.getBean('a').value]).to.deep.equal(['false', 'false']);
    expect(logger.warnings).to.have.length(1);
  });

  it('is not warned of where the file or the class gives the type', async () => {
    class Labelled {
      label = '';
    }
    const body = `<bean class="Holder" c:_0="#{false}"/><bean class="Labelled" p:label="false"/>
      <bean class="Holder"><constructor-arg><value type="string">false</value></constructor-arg></bean>`;
    expect(await warningsOf(body, { classes: { Labelled } })).to.deep.equal([]);
  });
});

describe('the option strict', () => {
  it('reports warnings as problems, together with the others and before any bean is built', async () => {
    let built = 0;
    const classes = { make: () => ({ built: ++built }) };
    const body = '<bean class="make"/>\n<bean class="Holder" c:_0="false"/>\n<bean class="Holder" c:_0-ref="nobody"/>';
    expect(await problemsOf(load(body, { strict: true, classes }))).to.deep.equal(['strict@3', 'no-such-bean@4']);
    expect(built).to.equal(0);
  });

  it('refuses a bean each time, where only its instance shows the fault', async () => {
    const classes = { make: () => ({ secure: undefined }) };
    const context = await load('<bean id="a" class="make" scope="prototype" p:secure="false"/>', {
      strict: true,
      classes,
    });
    for (let attempt = 0; attempt < 2; attempt++)
      expect((await refusalOf(() => context.getBean('a'))).message).to.include("'false'");
  });

  it('leaves the overriding of a definition to its own option', async () => {
    const files = { 'other.xml': beans('<bean id="a" class="Holder" c:_0="first"/>') };
    const body = '<import resource="other.xml"/><bean id="a" class="Holder" c:_0="second"/>';
    expect((await load(body, { strict: true, files })).getBean('a').value).to.equal('second');
  });
});

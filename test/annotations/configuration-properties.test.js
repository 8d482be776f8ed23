import { annotate, Component, ConfigurationProperties } from 'beanwire';
import { expect } from 'chai';
import { configuration, start } from '../support/components.js';
import { recorder, refusalOf, withVariables } from '../support/fixtures.js';
import { indexedProject } from '../support/indexed-project.js';

function mailSettings() {
  return class Mail {
    host = 'localhost';
    maxSize = 1;
    secure = true;
    copies = [''];
    retry = { times: 3, delay: 10 };
  };
}

const bind = async (properties, options) => {
  const Mail = annotate(mailSettings(), Component, ConfigurationProperties('mail'));
  return (await start([Mail], { properties, ...options })).getBean(Mail);
};

describe('@ConfigurationProperties', () => {
  it('sets the fields of a component, each with the type that it starts with', async () => {
    const mail = await bind({ 'mail.max-size': '5', 'mail.secure': 'false', 'mail.copies[0]': '007' });
    expect(mail).to.deep.include({ host: 'localhost', maxSize: 5, secure: false, copies: ['007'] });
  });

  it('keeps what a nested object has and no property sets', async () => {
    expect((await bind({ 'mail.retry.times': '5' })).retry).to.deep.equal({ times: 5, delay: 10 });
  });

  it('takes variables, and passes over one that is for no field', () =>
    withVariables({ MAIL_MAX_SIZE: '5', MAIL_RETRY_DELAY: '1', MAIL_STRAY: 'x' }, async () => {
      const logger = recorder();
      expect(await bind({}, { logger })).to.deep.include({ maxSize: 5, retry: { times: 3, delay: 1 } });
      expect(logger.warnings).to.deep.equal([]);
    }));

  it('warns once of a key that is for no field', async () => {
    const logger = recorder();
    expect(await bind({ 'mail.hots': 'h' }, { logger })).to.not.have.property('hots');
    expect(logger.warnings).to.have.length(1);
    expect(logger.warnings[0]).to.include("Did you mean 'host'?");
  });

  it('refuses a value of the wrong type, and names its key', async () => {
    expect((await refusalOf(bind({ 'mail.max-size': 'many' }))).message).to.include('mail.max-size');
  });

  it('binds what a @Bean method makes, before that is initialised', async () => {
    class Mail extends mailSettings() {
      afterPropertiesSet() {
        this.seen = this.maxSize;
      }
    }
    const Config = configuration(
      class Config {
        mail() {
          return new Mail();
        }
      },
      { mail: [ConfigurationProperties({ prefix: 'mail' })] },
    );
    const context = await start([Config], { properties: { 'mail.maxSize': '5' } });
    expect(context.getBean('mail').seen).to.equal(5);
  });

  it('goes by the declared types of fields that have no initial value', async () => {
    const project = await indexedProject({
      'src/mail.ts': `import { Component, ConfigurationProperties } from 'beanwire';
        export class Pool { size?: number }
        @Component() @ConfigurationProperties('mail') export class Mail {
          port?: number; zip?: string; pool?: Pool; relays?: { port: number }[]; limits?: Map<string, number>;
        }`,
    });
    const properties = { 'mail.port': '25', 'mail.zip': '01', 'mail.pool.size': '2', 'mail.relays[0].port': '3' };
    const context = await project.load('<context:component-scan base-package="./dist"/>', {
      properties: { ...properties, 'mail.limits.per-day': '4' },
    });
    const { pool, ...rest } = context.getBean('mail');
    expect([pool.constructor.name, pool.size]).to.deep.equal(['Pool', 2]);
    expect(rest).to.deep.equal({ port: 25, zip: '01', relays: [{ port: 3 }], limits: new Map([['per-day', 4]]) });
  });
});

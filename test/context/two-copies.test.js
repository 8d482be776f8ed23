import { cpSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { BeansError, GenericApplicationContext } from 'beanwire';
import { expect } from 'chai';
import { start } from '../support/components.js';
import {
  bean,
  contextWith,
  folderWith,
  Holder,
  JobScope,
  link,
  load,
  problemsOf,
  REPOSITORY,
} from '../support/fixtures.js';

describe('a second installed copy of beanwire', () => {
  let other;
  before(async () => {
    const at = folderWith({ 'package.json': '{ "type": "module" }' });
    cpSync(path.join(REPOSITORY, 'dist'), at('dist'), {
      recursive: true,
      filter: (file) => !/\.(map|ts)$|typescript/.test(path.basename(file)),
    });
    link(path.join(REPOSITORY, 'node_modules'), at('node_modules'));
    other = await import(pathToFileURL(at('dist/index.js')));
    expect(other.GenericApplicationContext).not.to.equal(GenericApplicationContext);
  });

  it('hears the events of a context, and is given its environment', async () => {
    const heard = [];
    class Library {
      constructor(environment) {
        heard.push(environment.getProperty('city'));
      }
      open() {
        heard.push('refreshed');
      }
      supportsEventType(type) {
        return type === other.ContextClosedEvent;
      }
      onApplicationEvent(event) {
        heard.push(event instanceof other.ApplicationEvent);
      }
    }
    other.annotate(
      other.annotate(Library, other.Inject(other.Environment)),
      'open',
      other.EventListener(other.ContextRefreshedEvent),
    );
    await (await start(Library, { properties: { city: 'Oslo' } })).close();
    expect(heard).to.deep.equal(['Oslo', 'refreshed', true]);
  });

  it('can make the parent: its beans, definitions, properties and listeners count', async () => {
    const heard = [];
    const parent = new other.GenericApplicationContext({
      properties: { city: 'Oslo' },
      scopes: { job: new JobScope() },
    });
    parent.registerBeanDefinition('pool', bean(Holder).addPropertyValue('value', bean(Set)).getBeanDefinition());
    parent.registerBeanDefinition('step', bean(Map).setScope('job').getBeanDefinition());
    (await parent.refresh()).addApplicationListener({ onApplicationEvent: (event) => heard.push(event) });

    const child = await load(
      '<context:property-placeholder/><bean id="it" class="Object" p:pool-ref="pool" p:city="${city}"/><bean id="heir" parent="pool" class="Object"/>',
      { parent },
    );
    await child.publishEvent('news');
    expect(child.getBean('it')).to.include({ pool: parent.getBean('pool'), city: 'Oslo' });
    expect(child.getBean('heir').value).to.be.instanceOf(Set);
    expect(child.getBean(Holder)).to.equal(parent.getBean('pool'));
    expect(heard.at(-1)).to.equal('news');
    expect(await problemsOf(load('<bean class="Holder" p:value-ref="step"/>', { parent }))).to.deep.equal([
      'scope-mismatch@2',
    ]);
  });

  it('throws the same BeansError', () => {
    expect(() => new other.GenericApplicationContext().getBean('it')).to.throw(BeansError);
  });

  it('is refused as a parent where its version has no way to be one', async () => {
    expect(await problemsOf(() => contextWith({}, { parent: { getBeanDefinitionNames: () => [] } }))).to.deep.equal([
      'bad-option',
    ]);
  });
});

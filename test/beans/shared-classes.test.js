import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { bean, beans, contextWith, folderWith, Holder, problemsOf } from '../support/fixtures.js';

describe('beans that seem to share a class', () => {
  it('get the class that the name means in their own file', async () => {
    const folder = (name) => ({
      [`${name}/beans.xml`]: beans([1, 2].map((at) => `<bean id="${name}${at}" class="./a.mjs#A"/>`).join('')),
      [`${name}/a.mjs`]: `export class A { home = '${name}'; }`,
    });
    const at = folderWith({ ...folder('north'), ...folder('south') });
    const context = await loadContext([at('north/beans.xml'), at('south/beans.xml')]);
    const homes = ['north1', 'north2', 'south1', 'south2'].map((name) => context.getBean(name).home);
    expect(homes).to.deep.equal(['north', 'north', 'south', 'south']);
  });

  it('each have the role that their own product gives them', async () => {
    const heard = [];
    class Listener {
      onApplicationEvent(event) {
        heard.push(event.constructor.name);
      }
    }
    class Factory {
      getObjectType() {
        return undefined;
      }
      getObject() {
        return new Listener();
      }
    }
    const factory = () => bean(Factory).setLazyInit(true);
    await contextWith({ untyped: factory(), listener: factory().setTargetType(Listener) }).refresh();
    expect(heard).to.deep.equal(['ContextRefreshedEvent']);
  });

  it('each have their own values checked', async () => {
    class Pool {
      size = 0;
    }
    const pool = (size) => bean(Pool).addPropertyValue('size', size).setLazyInit(true);
    const context = contextWith({ holder: Holder, first: pool('1'), second: pool('many'), third: pool('3') });
    expect(await problemsOf(context.refresh()))
      .to.have.length(1)
      .and.to.match(/^bad-value/);
  });
});

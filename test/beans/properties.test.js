import { EventEmitter } from 'node:events';
import { expect } from 'chai';
import { load, problemsOf, refusalOf } from '../support/fixtures.js';

async function configured(It, properties, children = '') {
  return (await load(`<bean id="it" class="It" ${properties}>${children}</bean>`, { classes: { It } })).getBean('it');
}

describe('setting a property', () => {
  it('prefers a setName method, and converts for its default', async () => {
    class It {
      port = 'untouched';
      setPort(port = 0) {
        this.given = port;
      }
    }
    expect({ ...(await configured(It, 'p:port="80"')) }).to.deep.equal({ port: 'untouched', given: 80 });
  });

  it('converts for the private field behind a setter or an accessor', async () => {
    class It {
      #port = 0;
      #secure = false;
      setPort(port) {
        this.#port = port;
      }
      set secure(secure) {
        this.#secure = secure;
      }
      values() {
        return [this.#port, this.#secure];
      }
    }
    expect((await configured(It, 'p:port="80" p:secure="yes"')).values()).to.deep.equal([80, true]);
  });

  it('converts for a field that the constructor or a superclass makes', async () => {
    class It extends EventEmitter {
      constructor() {
        super();
        Object.assign(this, { retries: 3, ports: [80] });
      }
    }
    const it = await configured(It, 'p:retries="5" p:ports="1, 2"');
    expect(it).to.deep.include({ retries: 5, ports: [1, 2] });
  });

  it('never guesses a type from the text', async () => {
    expect(await configured(Object, 'p:zip="01234" p:flag="true"')).to.deep.equal({ zip: '01234', flag: 'true' });
  });

  it('lets a stated type win over the field', async () => {
    class It {
      id = 0;
    }
    expect(await configured(It, '', '<property name="id"><value type="string">007</value></property>')).to.include({
      id: '007',
    });
  });

  it('refuses an integer that a number would round', async () => {
    class It {
      id = 0;
    }
    expect(await problemsOf(configured(It, 'p:id="9007199254740993"'))).to.deep.equal(['bad-value@2']);
  });

  it('refuses an unknown property before anything is built, where the source shows it', async () => {
    let built = 0;
    class It {
      colour = null;
      constructor() {
        built++;
      }
    }
    const { message } = await refusalOf(configured(It, 'p:color="red" lazy-init="true"'));
    expect(message).to.include("Did you mean 'colour'?").and.include('setColor(value)');
    expect(built).to.equal(0);
  });

  it('refuses an unknown property on the instance, where only that shows it', async () => {
    class It extends EventEmitter {}
    expect(await problemsOf(configured(It, 'p:color="red"'))).to.deep.equal(['no-such-property@2']);
  });

  it("adds a property to someone else's object where its name is in brackets", async () => {
    expect(await configured(EventEmitter, '', '<property name="[color]" value="red"/>')).to.have.property(
      'color',
      'red',
    );
  });

  it('refuses a method and a read-only property', async () => {
    class It {
      get size() {
        return 1;
      }
      run() {}
    }
    const { message } = await refusalOf(configured(It, 'p:size="2" p:run="x"'));
    expect(message).to.include("'size' of It is read-only").and.include("'run' of It is a method");
  });

  for (const path of [
    '__proto__.polluted',
    'constructor.prototype.polluted',
    'a[__proto__].polluted',
    '[__proto__]',
    'a[constructor]',
  ]) {
    it(`refuses the path ${path}`, async () => {
      const children = `<property name="a"><props/></property><property name="${path}" value="yes"/>`;
      expect(await problemsOf(configured(Object, '', children))).to.deep.equal(['bad-property@2']);
      expect({}.polluted).to.equal(undefined);
    });
  }

  it('keeps __proto__ in props as a plain key', async () => {
    const { a } = await configured(
      Object,
      '',
      '<property name="a"><props><prop key="__proto__">x</prop></props></property>',
    );
    expect(Object.entries(a)).to.deep.equal([['__proto__', 'x']]);
  });

  it('converts each kind of collection to what the target holds', async () => {
    class It {
      list = [];
      set = new Set();
      map = new Map();
      object = {};
    }
    const children = `<property name="list"><set><value>a</value></set></property><property name="set"><list><value>b</value></list></property>
      <property name="map"><props><prop key="c">1</prop></props></property><property name="object"><map><entry key="d" value="2"/></map></property>`;
    expect({ ...(await configured(It, '', children)) }).to.deep.equal({
      list: ['a'],
      set: new Set(['b']),
      map: new Map([['c', '1']]),
      object: { d: '2' },
    });
  });
});

describe('constructor arguments', () => {
  it('are read from the superclass where the class has no constructor of its own', async () => {
    class Base {
      constructor(host, port = 60 * 1000) {
        Object.assign(this, { host, port });
      }
    }
    expect(await configured(class extends Base {}, 'c:port="1" c:host="h"')).to.include({ host: 'h', port: 1 });
  });

  it('may be left out', async () => {
    const make = (a, b = 'default', c) => [a, b, c];
    expect(await configured(make, 'c:_2="third"')).to.deep.equal([undefined, 'default', 'third']);
  });

  it('keep their order where only some state a type', async () => {
    const make = (a, b = 0) => [a, b];
    expect(
      await configured(make, '', '<constructor-arg type="number" value="1"/><constructor-arg value="2"/>'),
    ).to.deep.equal([1, 2]);
  });

  it('are refused where the function would drop them', async () => {
    expect(await problemsOf(configured((a) => a, 'c:_0="1" c:_1="2"'))).to.deep.equal(['bad-argument@2']);
    expect(await configured((...all) => all, 'c:_0="1" c:_1="2"')).to.deep.equal(['1', '2']);
  });
});

import { expect } from 'chai';
import { applicationWith, beans } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';

const MEBIBYTE = 1024 * 1024;

/**
 * Runs a script that defines `round(track)`, first to warm up and then `rounds` times. It gives the growth of the heap,
 * how many objects were tracked, and how many of those are still alive.
 */
async function retainedBy(script, rounds, body) {
  const at = applicationWith({
    'beans.xml': beans(body),
    'parts.js': `export class Part {
      value = null;
      async afterPropertiesSet() {}
      destroy() {}
      onApplicationEvent() {}
    }
    export class Plain { value = null; destroy() {} }`,
    'main.js': `import { setImmediate as tick } from 'node:timers/promises';
      import { loadContext } from 'beanwire';
      ${script}
      async function heap() {
        for (let pass = 0; pass < 3; pass++) await tick().then(() => gc());
        return process.memoryUsage().heapUsed;
      }
      for (let done = 0; done < ${rounds / 5}; done++) await round(() => {});
      const before = await heap();
      const refs = [];
      for (let done = 0; done < ${rounds}; done++) await round((object) => refs.push(new WeakRef(object)));
      await heap();
      const counts = { tracked: refs.length, alive: refs.splice(0).filter((ref) => ref.deref()).length };
      console.log(JSON.stringify({ ...counts, growth: (await heap()) - before }));
      await round(() => {});`,
  });
  return JSON.parse(await outputOf(node(['--expose-gc', 'main.js'], { cwd: at() })));
}

describe('nothing is retained', () => {
  it('by 1,000 contexts that are opened and closed under one parent', async () => {
    const { tracked, alive, growth } = await retainedBy(
      `const parent = await loadContext([]);
      async function round(track) {
        const context = await loadContext('beans.xml', { parent, properties: { size: '2' } });
        context.registerShutdownHook();
        for (const object of [context, context.getBean('shared'), await context.getBeanAsync('each')]) track(object);
        await context.close();
      }`,
      1_000,
      `<context:property-placeholder/><context:annotation-config/>
       <bean id="shared" class="./parts.js#Part" p:value="#{\${size} * 2}"/>
       <bean id="each" class="./parts.js#Part" scope="prototype" p:value-ref="shared"/>`,
    );
    expect({ tracked, alive }).to.deep.equal({ tracked: 3_000, alive: 0 });
    // About 2 MiB is compiled code, however many rounds there are.
    expect(growth).to.be.below(3 * MEBIBYTE);
  });

  it('by a million look-ups in scopes that have ended', async () => {
    const { tracked, alive, growth } = await retainedBy(
      `const held = new Map();
      const callbacks = [];
      const job = {
        get: (name, create) => (held.has(name) ? held : held.set(name, create())).get(name),
        registerDestructionCallback: (name, destroy) => callbacks.push(destroy),
      };
      const context = await loadContext('beans.xml', { scopes: { job } });
      async function round(track) {
        track(await context.getBeanAsync('waiting'));
        for (let jobs = 0; jobs < 200; jobs++) {
          for (let lookUps = 0; lookUps < 5; lookUps++) context.getBean('plain');
          if (jobs === 0) track(context.getBean('plain'));
          held.clear();
          for (const destroy of callbacks.splice(0)) await destroy();
        }
      }`,
      1_000,
      `<bean id="shared" class="./parts.js#Part"/>
       <bean id="plain" class="./parts.js#Plain" scope="job" destroy-method="destroy" p:value-ref="shared"/>
       <bean id="waiting" class="./parts.js#Part" scope="job">
         <property name="value"><bean class="./parts.js#Part"/></property></bean>`,
    );
    expect({ tracked, alive }).to.deep.equal({ tracked: 2_000, alive: 0 });
    expect(growth).to.be.below(MEBIBYTE);
  });
});

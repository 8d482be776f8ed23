import { writeFileSync } from 'node:fs';
import { runApplication } from 'beanwire/boot';
import { expect } from 'chai';
import { beans, recorder } from '../support/fixtures.js';
import { indexedProject } from '../support/indexed-project.js';

describe('a contract that a class declares with `implements`, where there is an index', () => {
  let project;
  const bean = (name) => `<bean id="${name}" class="./dist/beans.js#${name}"/>`;

  before(async () => {
    project = await indexedProject({
      'src/beans.ts': `import type { ApplicationListener, DisposableBean, Environment, EnvironmentAware } from 'beanwire';
        import type { CommandLineRunner } from 'beanwire/boot';
        export class Lookalike {
          calls: string[] = [];
          destroy() { this.calls.push('destroy'); }
          run() { this.calls.push('run'); }
          setEnvironment(_: Environment) { this.calls.push('setEnvironment'); }
        }
        interface Resource extends DisposableBean {}
        export class Disposable extends Lookalike implements Resource {}
        export class Heir extends Disposable {}
        export class Aware extends Lookalike implements EnvironmentAware {}
        export class Runner extends Lookalike implements CommandLineRunner {}
        export class Placed {}
        export class Listener implements ApplicationListener<Placed> {
          heard: unknown[] = [];
          onApplicationEvent(event: Placed) { this.heard.push(event); }
        }`,
    });
  });

  it('counts, also where it is inherited, and a method of the same name alone does not', async () => {
    const names = ['Lookalike', 'Disposable', 'Heir', 'Aware', 'Runner'];
    writeFileSync(project('application.xml'), beans(names.map(bean).join('')));
    const context = await runApplication(project('application.xml'), { args: [], logger: recorder() });
    const calls = names.map((name) => context.getBean(name).calls);
    await context.close();
    expect(calls).to.deep.equal([[], ['destroy'], ['destroy'], ['setEnvironment'], ['run']]);
  });

  it('limits a listener to the events of its type argument', async () => {
    const context = await project.load(bean('Listener') + bean('Placed'));
    await context.publishEvent(new Date());
    await context.publishEvent(context.getBean('Placed'));
    expect(context.getBean('Listener').heard).to.deep.equal([context.getBean('Placed')]);
  });
});

import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { beans, folderWith } from '../support/fixtures.js';
import { npm, tarball } from '../support/packed.js';
import { node, outputOf, run } from '../support/processes.js';

const PROJECT = {
  'package.json': '{ "private": true, "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      target: 'es2022',
      module: 'nodenext',
      strict: true,
      rootDir: 'src',
      outDir: 'dist',
      types: ['node'],
    },
  }),
  'src/store.ts': 'export interface Store<T> { get(): T }',
  'src/shop.ts': `import type { Store } from './store.js';
    export class Names implements Store<string> { get() { return 'Ada'; } }
    export class Numbers implements Store<number> { get() { return 1; } }
    export class Desk {
      port?: number;
      constructor(readonly store: Store<string>) {}
      open() { console.log(this.store.get(), this.port); }
    }`,
  'beans.xml': beans(`<bean class="./dist/shop.js#Numbers"/><bean id="names" class="./dist/shop.js#Names"/>
    <bean id="desk" name="counter" class="./dist/shop.js#Desk" autowire="constructor" p:port="80" init-method="open"/>`),
};

const TEST = `import { loadTestContext } from 'beanwire/testing';
  const context = await loadTestContext('beans.xml', { replaceBeans: { names: { get: () => 'Bo' } }, only: 'desk' });
  const port: number | undefined = context.getBean('counter').port;
  // @ts-expect-error -- its type is known, and is not any
  const wrong: string = context.getBean('desk').port;`;

for (const version of [5, 6, 7]) {
  describe(`the packed command, in a project on TypeScript ${version}`, () => {
    const at = folderWith(PROJECT);
    const bin = (name, ...args) => outputOf(run(at(`node_modules/.bin/${name}`), args, { cwd: at() }));

    before(async () => {
      await npm(['install', await tarball(), `typescript@${version}`, '@types/node@20'], at());
      await bin('tsc');
      await bin('beanwire', 'index');
    });

    it('checks and runs plain classes by the index', async () => {
      expect(await bin('beanwire', 'check', 'beans.xml')).to.equal('3 beans: no problems.\n');
      expect(await bin('beanwire', 'run', 'beans.xml')).to.equal('Ada 80\n');
    });

    it('lists, explains and draws them', async () => {
      expect(await bin('beanwire', 'list', 'beans.xml')).to.include('desk (counter)');
      expect(await bin('beanwire', 'explain', 'desk', 'beans.xml')).to.include(
        "the bean 'names', by the type Store<string>",
      );
      await bin('beanwire', 'graph', 'beans.xml', '--format', 'html', '--out', 'beans.html');
      expect(readFileSync(at('beans.html'), 'utf8')).to.include('"from":"desk","to":"names"');
    });

    it('writes declarations by which a test compiles, and that test runs', async () => {
      await bin('beanwire', 'types', 'beans.xml', '--out', 'src/beans.d.ts');
      writeFileSync(at('src/desk.test.ts'), TEST);
      await bin('tsc');
      expect(await outputOf(node(['dist/desk.test.js'], { cwd: at() }))).to.equal('Bo 80\n');
    });
  });
}

import { readdirSync, readFileSync } from 'node:fs';
import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { beanwire } from '../support/command.js';
import { applicationWith, beans, recorder } from '../support/fixtures.js';

const STORED = new URL('index-versions/', import.meta.url);
const read = (name) => readFileSync(new URL(name, STORED), 'utf8');

const FILES = {
  'src/shop.ts': read('shop.ts.txt'),
  'dist/shop.js': read('shop.js.txt'),
  'beans.xml': beans(`<bean id="names" class="./dist/shop.js#Names"/>
    <bean id="desk" class="./dist/shop.js#Desk" autowire="byType" p:level="Loud" p:ports="1, 2">
      <constructor-arg><bean class="Object" p:port="80" p:zip="01" p:secure="false"/></constructor-arg>
    </bean>`),
};

// Each file is as a release wrote it for these sources. None may ever be written again.
describe('a stored type index', () => {
  const versions = readdirSync(STORED).filter((name) => name.endsWith('.json'));

  for (const file of versions) {
    it(`of ${file} gives its types`, async () => {
      const at = applicationWith({ ...FILES, 'META-INF/beanwire.index.json': read(file) });
      const context = await loadContext(at('beans.xml'), { logger: recorder(), strict: true });
      expect({ ...context.getBean('desk') }).to.deep.equal({
        options: { port: 80, zip: '01', secure: false },
        store: context.getBean('names'),
        level: 1,
        ports: [1, 2],
      });
    });
  }

  it('is kept for the version that is written now', async () => {
    const at = applicationWith(FILES);
    await beanwire(at, 'index');
    const { version } = JSON.parse(readFileSync(at('META-INF/beanwire.index.json'), 'utf8'));
    expect(versions).to.include(`version-${version}.json`);
  });
});

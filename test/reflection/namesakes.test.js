import { writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { indexedProject } from '../support/indexed-project.js';
import { node, outputOf } from '../support/processes.js';
import { TSX } from '../support/typescript.js';

const job = (type) => `import { Component, Value } from 'beanwire';
  @Component() export class Job { @Value('007') id?: ${type}; }`;

const printing = (module) => `import { loadContext } from 'beanwire'; import { Job } from '${module}';
  console.log(JSON.stringify((await loadContext(Job, { strict: true })).getBean(Job).id));`;

for (const experimentalDecorators of [false, true]) {
  describe(`decorated classes of one name, with ${experimentalDecorators ? 'experimental' : 'standard'} decorators`, () => {
    let project;
    before(async () => {
      const sources = { 'src/a.ts': job('number'), 'src/b.ts': job('string') };
      project = await indexedProject(sources, { experimentalDecorators });
    });
    const idOf = (module, ...flags) => {
      writeFileSync(project('main.js'), printing(module));
      return outputOf(node([...flags, 'main.js'], { cwd: project() }));
    };

    it('each get the types of their own module, where the program imports them', async () => {
      expect([await idOf('./dist/a.js'), await idOf('./dist/b.js')]).to.deep.equal(['7\n', '"007"\n']);
    });

    it('lend no types to one that the index does not have', async () => {
      writeFileSync(project('src/b.ts'), 'export {};');
      writeFileSync(project('script.ts'), job('string'));
      const program = printing('./script.ts').replace('strict: true', 'logger: { warn() {} }');
      writeFileSync(project('main.js'), program);
      expect(await outputOf(node([...TSX, 'main.js'], { cwd: project() }))).to.equal('"007"\n');
    });
  });
}

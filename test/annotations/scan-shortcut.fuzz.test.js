import { ClassPathBeanDefinitionScanner, GenericApplicationContext } from 'beanwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { recorder } from '../support/fixtures.js';
import { indexedProject } from '../support/indexed-project.js';

const WITHOUT_SHORTCUTS = Symbol.for('beanwire.withoutShortcuts');
const SEED = 1223;
const [FOLDERS, MODULES] = [12, 60];

/** The ways in which a module can come to export a class, or none. Each exports `It`. `other` is an earlier module. */
const FORMS = [
  (name) => `import { Service } from 'beanwire'; @Service() class ${name} {} export { ${name} as It };`,
  (name) => `import { annotate, Service } from 'beanwire'; export const It = annotate(class ${name} {}, Service);`,
  (name) => `export const It = service(class ${name} {});`,
  (name) => `export class ${name} {} service(${name}); export { ${name} as It };`,
  (name) => `export class ${name} {} export { ${name} as It };`,
  (name) => `export const It = mixin(service(class ${name} {}));`,
  (name) => `export const { It } = { It: service(class ${name} {}) };`,
  (name) => `export default service(class ${name} {}); export const It = 1;`,
  () => 'export const It = { size: 1 };',
  (_, other) => `export * from '${other}';`,
  (_, other) => `export { It } from '${other}';`,
  (_, other) => `import { It as Other } from '${other}'; export const It = Other;`,
];

describe('the modules that an index spares a scan', () => {
  it('change no candidate', async () => {
    const choices = fc.sample(fc.noBias(fc.tuple(fc.nat(FORMS.length - 1), fc.nat())), {
      seed: SEED,
      numRuns: MODULES,
    });
    const fileOf = (at) => `f${at % FOLDERS}/m${at}.js`;
    const modules = choices.map(([form, other], at) => [
      `src/${fileOf(at).replace('.js', '.ts')}`,
      `import { service, mixin } from '../makers.js';\n${FORMS[at === 0 ? 0 : form](`C${at}`, `../${fileOf(other % at)}`)}`,
    ]);
    const at = await indexedProject({
      ...Object.fromEntries(modules),
      'src/makers.ts': `import { annotate, Service } from 'beanwire';
        export const service = <T extends new () => object>(type: T): T => annotate(type, Service);
        export const mixin = <T extends new (...args: any[]) => object>(type: T) => class extends type { isMixed = true; };`,
    });

    const candidatesOf = async (folders, includeFilters, options) => {
      const context = new GenericApplicationContext({ classpath: at(), logger: recorder(), ...options });
      const scanner = new ClassPathBeanDefinitionScanner(context, { includeFilters });
      const found = await scanner.findCandidateComponents(...folders.map((folder) => at(`dist/f${folder}`)));
      return found.map(({ beanClass }) => beanClass);
    };
    const folders = fc.uniqueArray(fc.nat(FOLDERS - 1), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(folders, fc.constantFrom([], [{ regex: '.*' }]), async (given, filters) => {
        const found = await candidatesOf(given, filters, {});
        expect(found).to.have.ordered.members(await candidatesOf(given, filters, { [WITHOUT_SHORTCUTS]: true }));
      }),
      { seed: SEED, numRuns: 80 },
    );
  });
});

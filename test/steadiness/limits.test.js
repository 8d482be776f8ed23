import { truncateSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { applicationWith, beans, folderWith } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';

const MAIN = `import { inspect } from 'node:util';
  import { BeansError, loadContext } from 'beanwire';
  const outcome = await loadContext('beans.xml').then((context) => context.getBean('it'), (error) => error);
  const codes = outcome instanceof BeansError ? outcome.problems.map(({ code }) => code) : 'no BeansError';
  console.log(JSON.stringify({ codes, message: outcome.message, everything: inspect(outcome, { depth: null }) }));`;

const applicationOf = (files) => applicationWith({ 'main.js': MAIN, ...files });

async function loadInSmallHeap(at) {
  return JSON.parse(await outputOf(node(['--max-old-space-size=512', 'main.js'], { cwd: at() })));
}

async function expectRefusal(at, limit) {
  const { codes, message, everything } = await loadInSmallHeap(at);
  expect(codes, everything).to.deep.equal(['limit-exceeded']);
  expect(message).to.include(`'${limit}'`).and.have.length.below(2_000);
}

const lines = (length, make) => Array.from({ length }, (_, index) => make(index)).join('\n');
const nested = (open, middle, close, depth) => open.repeat(depth) + middle + close.repeat(depth);
const holding = (markup) => `<bean id="it" class="Object"><property name="value">${markup}</property></bean>`;
const withValue = (text) => holding(`<value>${text}</value>`);
const withEntities = (declarations, text) => `<!DOCTYPE beans [${declarations}]>${beans(withValue(text))}`;
const withProperties = (name, content) => ({
  'beans.xml': beans(`<context:property-placeholder location="${name}"/>${withValue('${k0}')}`),
  [name]: content,
});
const entities = (length, copies) =>
  lines(length, (at) => `<!ENTITY e${at} "${`&e${at + 1};`.repeat(copies)}">`) + `<!ENTITY e${length} "ha">`;
const placeholders = (length, copies) =>
  lines(length, (at) => `k${at}=${`\${k${at + 1}}`.repeat(copies)}`) + `\nk${length}=ha`;
const aliases = `k0: &k0 ha\n${lines(12, (at) => `k${at + 1}: &k${at + 1} [${Array(10).fill(`*k${at}`).join()}]`)}`;
const imports = Array.from({ length: 100 }, (_, at) => [
  at === 0 ? 'beans.xml' : `${at}.xml`,
  beans(at < 99 ? `<import resource="${at + 1}.xml"/>` : withValue('found')),
]);

const CASES = [
  ['XML 100,000 levels deep', 'xmlDepth', { 'beans.xml': beans(holding(nested('<list>', '', '</list>', 100_000))) }],
  ['a chain of 10,000 entities', 'xmlDepth', { 'beans.xml': withEntities(entities(10_000, 1), '&e0;') }],
  ['entities that multiply', 'valueSize', { 'beans.xml': withEntities(entities(12, 10), '&e0;') }],
  ['a chain of 10,000 placeholders', 'placeholderDepth', withProperties('a.properties', placeholders(10_000, 1))],
  ['placeholders that multiply', 'valueSize', withProperties('a.properties', placeholders(12, 10))],
  ['YAML aliases that multiply', 'valueSize', withProperties('a.yaml', aliases)],
  ['YAML 10,000 levels deep', 'xmlDepth', withProperties('a.yaml', `k0: ${nested('[', '', ']', 10_000)}`)],
  ['JSON 100,000 levels deep', 'xmlDepth', withProperties('a.json', nested('{"k":', '1', '}', 100_000))],
  ['a deep expression', 'expressionDepth', { 'beans.xml': beans(withValue(`#{${nested('(', '1', ')', 4_000)}}`)) }],
  ['an over-long expression', 'expressionLength', { 'beans.xml': beans(withValue(`#{{${'1,'.repeat(1e6)}1}}`)) }],
  ['a chain of 100 imports', 'importDepth', Object.fromEntries(imports)],
];

describe('in a heap of 512 MiB', () => {
  for (const [input, limit, files] of CASES) {
    it(`the limit ${limit} refuses ${input}`, () => expectRefusal(applicationOf(files), limit));
  }

  for (const name of ['beans.xml', 'a.properties']) {
    it(`the limit fileSize refuses 1 GiB in ${name}`, async () => {
      const at = applicationOf(withProperties('a.properties', 'k0=small'));
      truncateSync(at(name), 2 ** 30);
      await expectRefusal(at, 'fileSize');
    });
  }

  const externals = {
    'an external entity': (url) => withEntities(`<!ENTITY x SYSTEM "${url}">`, '&x;'),
    'an external entity behind an internal one': (url) =>
      withEntities(`<!ENTITY x PUBLIC "x" "${url}"><!ENTITY y "&x;">`, '&y;'),
  };
  for (const [kind, documentWith] of Object.entries(externals)) {
    it(`${kind} is refused, and its text shows nowhere`, async () => {
      const url = pathToFileURL(folderWith({ 'note.txt': 'for nobody to read' })('note.txt'));
      const { codes, everything } = await loadInSmallHeap(applicationOf({ 'beans.xml': documentWith(url) }));
      expect(codes, everything).to.deep.equal(['external-entity']);
      expect(everything).not.to.include('for nobody');
    });
  }
});

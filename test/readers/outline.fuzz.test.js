import { expect } from 'chai';
import fc from 'fast-check';
import { startReading, steps } from './reading-steps.js';

const RUNS = {
  seed: Number(process.env.BEANWIRE_TEST_SEED ?? 20261224),
  numRuns: Number(process.env.BEANWIRE_TEST_RUNS ?? 300),
};

/** Each node is its XML, and the plain form of what that means. Few kinds make many children of the root look alike. */
const text = fc.constantFrom(
  ['x', 'x'],
  [' ', ' '],
  ['&lt;a&#13;', '<a\r'],
  ['&lt;b', '<b'],
  ['<![CDATA[<a/>]]>', '<a/>'],
  ['<!-- <a> -->', ''],
  ['y'.repeat(300), 'y'.repeat(300)],
);
const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(fc.oneof({ maxDepth: 3 }, text, tie('element')), { maxLength: 3 }),
  element: fc
    .tuple(fc.constantFrom('a', 'constructor', '_proto__'), fc.nat(99), tie('nodes'))
    .map(([name, id, content]) => [
      content.length > 0 ? `<${name} id="${id}">${xmlOf(content)}</${name}>` : `<${name} id="${id}"/>`,
      `[${name} ${id}:${meaningOf(content)}]`,
    ]),
}));
const xmlOf = (content) => content.map(([xml]) => xml).join('');
const meaningOf = (content) => content.map(([, meaning]) => meaning).join('');

function contentOf({ content }) {
  const show = (node) => `[${node.tagName} ${node.getAttribute('id')}:${contentOf(node)}]`;
  return content.map((node) => (typeof node === 'string' ? node : show(node))).join('');
}

describe('parsing the children of the root that look alike once', () => {
  it('gives random documents the same tree as parsing each', async () => {
    const { limits } = (await startReading()).reading.host;
    const parse = (xml) => steps.parseDocument(new steps.SourceText('a.xml', xml), limits).root;
    const property = fc.property(fc.array(nodes, { minLength: 10, maxLength: 30 }), (lists) => {
      const content = lists.flat();
      // One level down, all of it is a single part.
      const [whole] = parse(`<root><all>${xmlOf(content)}</all></root>`).children;
      expect(contentOf(whole)).to.equal(meaningOf(content));
      expect(contentOf(parse(`<root>${xmlOf(content)}</root>`))).to.equal(meaningOf(content));
    });
    fc.assert(property, RUNS);
  });
});

import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { globSync } from 'tinyglobby';
import { beans, REPOSITORY } from '../support/fixtures.js';
import { rootOf, startReading, steps } from './reading-steps.js';

const RUNS = {
  seed: Number(process.env.BEANWIRE_TEST_SEED ?? 20261224),
  numRuns: Number(process.env.BEANWIRE_TEST_RUNS ?? 400),
};

async function draftOf(text, options) {
  const started = await startReading(options);
  const prepared = await steps.prepareXmlDraft(started.reading, new steps.SourceText('beans.xml', text));
  return { ...started, document: prepared?.document };
}

/** `bean id=a (property name=b)` */
function sketch({ tagName, attributes, children }) {
  const inner = children.map((child) => `(${sketch(child)})`);
  return [tagName, ...attributes.map(({ name, value }) => `${name}=${value}`), ...inner].join(' ');
}

describe('half-typed XML', () => {
  const inBean = (line) => `  <bean id="a">\n    ${line}\n    <property name="z"/>\n  </bean>`;
  const cases = {
    'a lone bracket': [inBean('<'), 'bean id=a (property name=z)'],
    'an unfinished tag': [inBean('<property name="x"'), 'bean id=a (property name=x) (property name=z)'],
    'an unclosed value': [inBean('<property name="x" ref="ma'), 'bean id=a (property name=x ref=ma) (property name=z)'],
    'an unclosed value in a finished tag': ['  <bean id="a" class="Ma/>', 'bean id=a class=Ma'],
    'the start of an attribute': ['  <bean id="a" cl scope="x"/>', 'bean id=a scope=x'],
    'no end tag': ['  <bean id="a">\n    <property name="z"/>', 'bean id=a (property name=z)'],
    'the start of an end tag': ['  <bean id="a">\n  </be', 'bean id=a'],
    'a misspelt end tag': ['  <bean id="a"></bena>', 'bean id=a'],
    'an unclosed comment': ['  <bean id="a"/>\n  <!-- note', 'bean id=a'],
  };
  for (const [what, [body, expected]] of Object.entries(cases)) {
    it(`with ${what} has one problem, and keeps the beans around it`, async () => {
      const { document, problems } = await draftOf(beans(`${body}\n  <bean id="b"></bean>`));
      expect(rootOf(document).children.map(sketch)).to.deep.equal([expected, 'bean id=b']);
      expect(problems().map((problem) => problem.split('@')[0])).to.deep.equal(['xml-syntax']);
    });
  }

  it('has the range of a value up to where it is typed', async () => {
    const text = '<beans>\n  <bean parent="ba';
    const { value } = rootOf((await draftOf(text)).document).children[0].rangesOf('parent');
    expect(value).to.deep.equal([text.length - 2, text.length]);
  });

  it('is checked against the vocabularies too', async () => {
    expect((await draftOf(beans('<bean clas="Map"/>\n<bean'))).problems()).to.deep.equal([
      'unknown-attribute@2:7',
      'xml-syntax@4:1',
    ]);
  });

  it('gives what lies before a limit that it exceeds', async () => {
    const text = beans(`<bean id="a"/><bean id="b"><property name="x">${'<list>'.repeat(5000)}`);
    const { document, problems } = await draftOf(text);
    expect(rootOf(document).children.map((bean) => bean.getAttribute('id'))).to.deep.equal(['a', 'b']);
    expect(problems().join()).to.include('limit-exceeded');
  });

  it('has no document while it has no element', async () => {
    const { document, problems } = await draftOf('<?xml version="1.0"?>');
    expect([document, problems()]).to.deep.equal([undefined, ['xml-syntax@1:1']]);
  });
});

describe('random edits of bean files', () => {
  const files = globSync('test/conformance/cases/**/*.xml', { cwd: REPOSITORY }).sort();
  const texts = files.map((file) => readFileSync(path.join(REPOSITORY, file), 'utf8'));
  const pieces = `< > /> </ " ' = & &x; <!-- --> <![CDATA[ ]]> <? <!DOCTYPE <bean </bean> </beans> x: \0 \n 😀`.split(
    ' ',
  );
  const edit = fc.record({
    at: fc.noBias(fc.nat(10_000)),
    removed: fc.constantFrom(0, 0, 1, 5, 40, Infinity),
    inserted: fc.constantFrom('', ' ', ...pieces),
  });
  const edited = fc.tuple(fc.noBias(fc.constantFrom(...texts)), fc.array(edit, { maxLength: 4 })).map(([text, edits]) =>
    edits.reduce((current, { at, removed, inserted }) => {
      const offset = Math.floor((current.length * at) / 10_000);
      return current.slice(0, offset) + inserted + current.slice(offset + removed);
    }, text),
  );

  function expectOrderedRanges(element, text) {
    const [start, end] = element.range;
    const inner = element.children.flatMap(({ range }) => range);
    const values = element.attributes.flatMap(({ name }) => element.rangesOf(name).value);
    const offsets = [start, ...values, element.contentRange[0], ...inner, element.contentRange[1], end, text.length];
    expect(offsets).to.deep.equal(offsets.toSorted((a, b) => a - b));
    expect(text[start]).to.equal('<');
    for (const child of element.children) expectOrderedRanges(child, text);
  }

  it('give a document that can be read, with its ranges in order, and the problems of a strict parse', async () => {
    const outcomes = new Set();
    const property = fc.asyncProperty(edited, async (text) => {
      const { document, problems, reading } = await draftOf(text);
      let refused = [];
      try {
        steps.parseDocument(new steps.SourceText('beans.xml', text), reading.host.limits);
      } catch (error) {
        refused = error.problems.map(({ code, line, column }) => `${code}@${line}:${column}`);
      }
      expect(problems()).to.include.members(refused);
      expect(problems().some((problem) => problem.startsWith('xml-syntax'))).to.equal(refused.length > 0);
      outcomes.add(`${refused.length > 0 ? 'broken' : 'well-formed'}, ${document ? 'read' : 'unread'}`);
      if (!document) return;
      expectOrderedRanges(rootOf(document), text);
      await steps.readDocument(reading, document, 'beans.xml');
    });
    await fc.assert(property, RUNS);
    expect([...outcomes]).to.include.members(['broken, read', 'well-formed, read']);
  });
});

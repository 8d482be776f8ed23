// Plainly written classes are read without the parser. These look plain, and are not.
import { expect } from 'chai';
import { load, problemsOf } from '../support/fixtures.js';

function loadWith(source, attributes) {
  const files = { 'thing.mjs': `class Base { constructor(port = 1) { this.port = port; } }\nexport default ${source}` };
  return load(`<bean id="thing" class="./thing.mjs" ${attributes}/>`, { files });
}

describe("what a class's source tells", () => {
  const constructors = {
    'a constructor in a comment': 'class { /* constructor(text) */ constructor(port = 1) { this.port = port; } }',
    'a constructor in a string': "class extends Base { note = 'constructor(text)'; }",
    'the constructor of a nested class': 'class extends Base { inner = class { constructor() {} }; }',
    'a quoted constructor': "class { 'constructor'(port = 1) { this.port = port; } }",
    'arguments that are passed on': 'class extends Base { constructor() { super(...arguments); } }',
  };
  for (const [name, source] of Object.entries(constructors)) {
    it(`is not upset by ${name}`, async () => {
      expect((await loadWith(source, 'c:_0="80"')).getBean('thing').port).to.equal(80);
    });
  }

  const refused = {
    'text for a number': ['class { port = 1; }', 'bad-value'],
    'text for a number with a comment': ["class { port = 1 // or '2'\n }", 'bad-value'],
    'text for a number beside a longer name': ["class { support = ''; portal = ''; port = 1; }", 'bad-value'],
    'a name that is only part of a field': ["class { support = ''; }", 'no-such-property'],
    'a name that is only a parameter': ["class { open(port = '') {} }", 'no-such-property'],
    'a static field': ["class { static port = ''; }", 'no-such-property'],
  };
  for (const [name, [source, code]] of Object.entries(refused)) {
    it(`refuses ${name} before the bean is built`, async () => {
      expect(await problemsOf(loadWith(source, 'lazy-init="true" p:port="x"'))).to.deep.equal([`${code}@2`]);
    });
  }
});

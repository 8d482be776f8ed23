import path from 'node:path';
import { expect } from 'chai';
import { Linter } from 'eslint';
import { layering } from '../scripts/layering-rule.js';

function complaints(file, code) {
  const config = {
    files: ['**/*.ts'],
    plugins: { beanwire: { rules: { layering } } },
    rules: { 'beanwire/layering': 'error' },
  };
  return new Linter().verify(code, config, path.resolve(file)).length;
}

describe('the layering rule', () => {
  const cases = [
    ['lib/beans/a.ts', "import '../core/b.js'", 0],
    ['lib/core/a.ts', "import '../beans/b.js'", 1],
    ['lib/core/a.ts', "import('../context/b.js')", 1],
    ['lib/core/a.ts', "export * from '../index.js'", 1],
    ['lib/context/a.ts', "import('../../handlers/p.js')", 1],
    ['lib/readers/xml/namespaces/built-in-handlers.ts', "import('../../../../handlers/p.js')", 0],
    ['lib/readers/xml/namespaces/built-in-handlers.ts', "import '../../../../handlers/p.js'", 1],
    ['handlers/p.ts', "import '../lib/index.js'", 0],
    ['handlers/p.ts', "import '../lib/core/text/words.js'", 1],
    ['handlers/tx.ts', "import '../lib/tx/index.js'", 0],
    ['handlers/tx.ts', "import '../lib/tx/enabling.js'", 1],
    ['handlers/tx.ts', "import '../lib/aop/proxy.js'", 1],
    ['lib/tx/a.ts', "import '../index.js'; import '../aop/index.js'", 0],
    ['lib/tx/a.ts', "import '../aop/proxy.js'", 1],
    ['lib/tx/a.ts', "import '../core/text/words.js'", 1],
    ['lib/aop/a.ts', "import '../tx/index.js'", 1],
  ];
  for (const [file, code, expected] of cases) {
    it(`${expected ? 'refuses' : 'allows'} ${code} in ${file}`, () => {
      expect(complaints(file, code)).to.equal(expected);
    });
  }
});

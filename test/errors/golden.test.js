import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { recorder, refusalOf } from '../support/fixtures.js';

const GOLDEN = fileURLToPath(new URL('golden', import.meta.url));

// After a deliberate change, run the tests with UPDATE_GOLDEN=1 and read the difference.
describe('error reports', () => {
  const workingDirectory = process.cwd();
  before(() => process.chdir(GOLDEN));
  after(() => process.chdir(workingDirectory));

  for (const file of readdirSync(GOLDEN).filter((name) => /\.(xml|properties)$/.test(name))) {
    it(`of ${file} is as in its golden file`, async () => {
      const golden = `${path.parse(file).name}.txt`;
      const { message, problems } = await refusalOf(loadContext(file, { logger: recorder(), classpath: [GOLDEN] }));
      if (process.env.UPDATE_GOLDEN) writeFileSync(golden, `${message}\n`);
      expect(`${message}\n`).to.equal(readFileSync(golden, 'utf8'));
      for (const { file: place, line, column, code } of problems)
        expect(message).to.include(`${path.relative('.', place)}:${line}:${column} [${code}]`);
    });
  }
});

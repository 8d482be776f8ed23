import { chmodSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { casesOf, expectToMatchSpring } from '../conformance/cases.js';
import { beans, folderWith } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';

describe("validation: 'xerces'", () => {
  const cases = [...casesOf('namespaces'), ...casesOf('definitions')].filter((file) =>
    /^(custom-|util-map|dtd-|nested-)/.test(path.basename(file)),
  );
  for (const file of cases)
    it(`agrees with Spring on ${path.basename(file)}`, () => expectToMatchSpring(file, { validation: 'xerces' }));
});

describe("validation: 'xerces', with a Java that cannot run the helper", () => {
  it('blames the installation, and not the file', async () => {
    const home = folderWith({ 'bin/java': '#!/bin/sh\nexit 1\n' });
    chmodSync(home('bin/java'), 0o755);
    const script = `import { loadContext } from 'beanwire';
      await loadContext(process.argv[1], { validation: 'xerces' }).catch((error) => console.log(error.problems[0].code));`;
    const file = folderWith({ 'beans.xml': beans('') })('beans.xml');
    const running = node(['--input-type=module', '--eval', script, file], {
      env: { ...process.env, JAVA_HOME: home() },
    });
    expect(await outputOf(running)).to.equal('missing-peer\n');
  });
});

import path from 'node:path';
import { casesOf, expectToMatchSpring } from '../conformance/cases.js';

describe("validation: 'xerces'", () => {
  const cases = [...casesOf('namespaces'), ...casesOf('definitions')].filter((file) =>
    /^(custom-|util-map|dtd-|nested-)/.test(path.basename(file)),
  );
  for (const file of cases)
    it(`agrees with Spring on ${path.basename(file)}`, () => expectToMatchSpring(file, { validation: 'xerces' }));
});

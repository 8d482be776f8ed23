import path from 'node:path';
import { casesOf, expectToMatchSpring, groups } from './cases.js';
import { directives } from './observe.js';

for (const group of groups) {
  describe(`as in Spring: ${group}`, () => {
    for (const file of casesOf(group)) {
      it(`${path.basename(file)}: ${directives(file, 'about').join(' ')}`, () => expectToMatchSpring(file));
    }
  });
}

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { BeansError } from 'beanwire';
import { expect } from 'chai';
import { directives, observe } from './observe.js';

const CASES = fileURLToPath(new URL('cases', import.meta.url));

const expectationOf = (file) => file.replace(/\.\w+$/, '.json');

export const groups = readdirSync(CASES);

export function casesOf(group) {
  return readdirSync(path.join(CASES, group))
    .map((name) => path.join(CASES, group, name))
    .filter((file) => /\.(xml|properties)$/.test(file) && existsSync(expectationOf(file)));
}

export function springsResult(file) {
  return JSON.parse(readFileSync(expectationOf(file), 'utf8'));
}

export async function expectToMatchSpring(file, options) {
  const expected = springsResult(file);
  const seen = await observe(file, options);
  if (!expected.refused) {
    expect(seen.refused, String(seen.refused)).to.equal(undefined);
    expect(seen).to.deep.equal(expected);
    expect(Object.keys(seen.beans), 'the order of the beans').to.deep.equal(Object.keys(expected.beans));
    return;
  }
  expect(seen.refused, `Spring refuses it with ${expected.refused}`).to.be.instanceOf(BeansError);
  expect(seen.refused.message).to.match(/\.(xml|properties):\d+/);
  for (const words of directives(file, 'mentions')) expect(seen.refused.message).to.include(words);
  if (directives(file, 'log').includes('matters')) expect(seen.log).to.deep.equal(expected.log);
}

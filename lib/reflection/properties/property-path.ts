import { refusal } from '../../core/errors/beans-error.js';
import { memoize } from '../../core/runtime/memoize.js';

/** One step of `address.city` or `tags[0]`. A keyed step was written in brackets. */
export interface PathStep {
  readonly name: string;
  readonly keyed: boolean;
}

const STEP = /(?:^|\.)([^.[\]]+)|\[(?:'([^']*)'|"([^"]*)"|([^\]]*))\]/y;

/** Names through which a path could change what all objects inherit. */
export function isForbiddenName(name: string): boolean {
  return name === '__proto__' || name === 'constructor' || name === 'prototype';
}

/** The path that is nothing but this name, if it is a plain one. */
export const plainPathOf = memoize((name: string): readonly PathStep[] | undefined =>
  /^\w+$/.test(name) && !isForbiddenName(name) ? [{ name, keyed: false }] : undefined,
);

/** Its errors have no place: the caller adds that. */
export function parsePropertyPath(path: string): PathStep[] {
  const steps: PathStep[] = [];
  STEP.lastIndex = 0;
  do {
    const match = STEP.exec(path);
    if (!match || path.startsWith('.')) {
      throw refusal('bad-property', 'That is not a property name or path.', {
        hint: "A path looks like 'address.city', 'tags[0]' or 'limits[daily]'.",
      });
    }
    const [, name, ...keys] = match;
    if (name !== undefined) refuseForbidden(name);
    steps.push({ name: name ?? keys.join(''), keyed: name === undefined });
  } while (STEP.lastIndex < path.length);
  return steps;
}

export function refuseForbidden(name: string): void {
  if (isForbiddenName(name)) throw refusal('bad-property', `No path may go through '${name}'.`);
}

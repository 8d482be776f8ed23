import { refusal } from '../../core/errors/beans-error.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { isObject, memberNames, prototypeChain } from '../../core/runtime/objects.js';
import type { Named } from './class-search.js';
import { exportNames, namedExportOf } from './module-import.js';

/** A static field or method, or an export of a module, with the `this` that a call needs. */
export interface StaticMember {
  readonly owner: unknown;
  readonly value: unknown;
}

/** Looks on the class first, and then among the exports of its module, if the name gave a whole module. */
export function findStaticMember({ value: owner, module }: Named, name: string): StaticMember | undefined {
  const isExportItself = module !== undefined && name === 'default';
  if (!isExportItself && isObject(owner) && prototypeChain(owner).some((link) => Object.hasOwn(link, name))) {
    return { owner, value: owner[name] };
  }
  const value = module && namedExportOf(module, name);
  return value === undefined ? undefined : { owner: undefined, value };
}

export function staticMemberNames({ value, module }: Named): string[] {
  const names = [...(isObject(value) ? memberNames(value) : []), ...(module ? exportNames(module) : [])];
  return names.filter((name) => !['length', 'name', 'prototype'].includes(name));
}

export function requireStaticMember(named: Named, className: string, name: string): StaticMember {
  const member = findStaticMember(named, name);
  if (member) return member;
  throw refusal('no-such-property', `'${className}' has no static member '${name}'.`, {
    hint: didYouMean(name, staticMemberNames(named)),
  });
}

import type { Bean } from './network.js';

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** How a bean differs from an eager singleton. */
export function traitsOf({ scope, lazy, abstract }: Bean): string[] {
  return [scope === 'singleton' ? '' : scope, lazy ? 'lazy' : '', abstract ? 'abstract' : ''].filter(Boolean);
}

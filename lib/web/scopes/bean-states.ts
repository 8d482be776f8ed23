import type { BeanState } from './session-record.js';
import { toStored } from './session-values.js';

export type Fields = Record<string, unknown>;

/** A collaborator is left out for as long as it stays in its field, and a setting for as long as it has its value. */
export type Wiring = ReadonlyMap<string, 'collaborator' | 'setting'>;

interface SelfStoring {
  getSessionState(): unknown;
  setSessionState(state: unknown): void;
}

export function isSelfStoring(bean: object): bean is SelfStoring {
  return 'getSessionState' in bean && 'setSessionState' in bean;
}

/** Gives nothing for what cannot be stored. */
export function textOf(value: unknown): string | undefined {
  try {
    return JSON.stringify(toStored(value, ''));
  } catch {
    return undefined;
  }
}

export function stateOfFields(bean: Fields, wiring: Wiring): BeanState {
  const markOf = (field: string): unknown => (wiring.get(field) === 'setting' ? textOf(bean[field]) : bean[field]);
  const initial = new Map(Array.from(wiring.keys(), (field) => [field, markOf(field)]));
  const isData = (field: string): boolean => !initial.has(field) || markOf(field) !== initial.get(field);
  // One that has been deleted is kept as undefined, or the next request would find its initial value.
  const declared = Object.keys(bean);
  const fields = (): string[] => [...new Set([...declared, ...Object.keys(bean)])];
  return {
    read: () => Object.fromEntries(fields().flatMap((field) => (isData(field) ? [[field, bean[field]]] : []))),
    write(state) {
      for (const [field, value] of Object.entries(Object(state) as object))
        Reflect.defineProperty(bean, field, { value, writable: true, enumerable: true, configurable: true });
    },
  };
}

export function stateOfCollection(bean: object): BeanState | undefined {
  const refilled = (read: () => unknown, clear: () => unknown, add: (item: never) => unknown): BeanState => ({
    read,
    write(state) {
      clear();
      for (const item of state as Iterable<never>) add(item);
    },
  });
  if (bean instanceof Map) {
    const put = ([key, value]: unknown[]): unknown => bean.set(key, value);
    return refilled(() => [...bean], bean.clear.bind(bean), put);
  }
  if (bean instanceof Set) return refilled(() => Array.from<unknown>(bean), bean.clear.bind(bean), bean.add.bind(bean));
  if (!Array.isArray(bean)) return undefined;
  return refilled(
    () => Array.from<unknown>(bean),
    () => (bean.length = 0),
    bean.push.bind(bean),
  );
}

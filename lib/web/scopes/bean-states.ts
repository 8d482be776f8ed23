import type { BeanState } from './session-record.js';
import { isRecord, toStored } from './session-values.js';

export type Fields = Record<string, unknown>;

/**
 * A `member`, which is a function or an injected instance of a class, is never kept. A `collaborator` is left out for as
 * long as it stays in its field, and a `setting` for as long as it has its value.
 */
export type FieldRole = 'member' | 'collaborator' | 'setting';

export type Wiring = ReadonlyMap<string, FieldRole>;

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

/** `onReplaced` is called with each member that has been given another value, which will be lost. */
export function stateOfFields(bean: Fields, wiring: Wiring, onReplaced: (field: string) => void): BeanState {
  const markOf = (field: string): unknown => (wiring.get(field) === 'setting' ? textOf(bean[field]) : bean[field]);
  const initial = new Map(Array.from(wiring.keys(), (field) => [field, markOf(field)]));
  // One that has been deleted is kept as undefined, or the next request would find its initial value.
  const declared = Object.keys(bean);
  const isMember = (field: string): boolean =>
    wiring.get(field) === 'member' || isReadOnlyMember(declarationOf(bean, field, declared));
  const isData = (field: string): boolean => {
    if (initial.has(field) && markOf(field) === initial.get(field)) return false;
    if (wiring.get(field) === 'member' && textOf(bean[field]) !== undefined) onReplaced(field);
    return !isMember(field);
  };
  const fields = (): string[] => [...new Set([...declared, ...Object.keys(bean)])];
  return {
    read: () => Object.fromEntries(fields().flatMap((field) => (isData(field) ? [[field, bean[field]]] : []))),
    // The data may be from an older class, in which what is now a method or an accessor was a field.
    write(state) {
      const entries = Object.entries(isRecord(state) ? state : {}).filter(([field]) => !isMember(field));
      const hasSetter = ([field]: [string, unknown]): boolean =>
        declarationOf(bean, field, declared)?.set !== undefined;
      // Setters come first, so that the fields behind them have the last word.
      for (const [field, value] of entries.filter(hasSetter)) offer(bean, field, value);
      for (const [field, value] of entries.filter((entry) => !hasSetter(entry)))
        Reflect.defineProperty(bean, field, { value, writable: true, enumerable: true, configurable: true });
    },
  };
}

/** The accessor or the method of that name. A field that a new bean has is data, whatever its class has too. */
function declarationOf(bean: object, field: string, declared: readonly string[]): PropertyDescriptor | undefined {
  const own = Reflect.getOwnPropertyDescriptor(bean, field);
  if (own && !('value' in own)) return own;
  if (declared.includes(field)) return undefined;
  if (own && !own.enumerable) return own;
  // A bean that is a plain object may have any key.
  for (let owner = Reflect.getPrototypeOf(bean); owner && owner !== Object.prototype;) {
    const inherited = Reflect.getOwnPropertyDescriptor(owner, field);
    if (inherited) return inherited;
    owner = Reflect.getPrototypeOf(owner);
  }
  return undefined;
}

function isReadOnlyMember(declaration: PropertyDescriptor | undefined): boolean {
  return declaration?.get ? declaration.set === undefined : typeof declaration?.value === 'function';
}

function offer(bean: Fields, field: string, value: unknown): void {
  try {
    bean[field] = value;
  } catch {
    // A value that the setter refuses is dropped. It would otherwise fail every request of that session.
  }
}

export function stateOfCollection(bean: object): BeanState | undefined {
  const refilled = (read: () => unknown, clear: () => unknown, add: (item: never) => unknown): BeanState => ({
    read,
    write(state) {
      // Other data is from a time when the bean was no collection.
      if (!Array.isArray(state)) return;
      clear();
      for (const item of state as never[]) add(item);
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

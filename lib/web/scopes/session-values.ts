// Values as JSON, which every session store takes. Stored sessions have to stay readable, and the
// libraries for this, such as devalue, do not promise that their format stays the same.
import { BeansError } from '../../index.js';

export type Stored = null | boolean | number | string | Stored[] | { [key: string]: Stored };

/** What JSON lacks is written as `{ "@": kind, "value": ... }`. */
const MARK = '@';
const DEEPEST = 100;

const REVIVERS = new Map<unknown, (value: never) => unknown>([
  ['undefined', () => undefined],
  ['Number', Number],
  ['BigInt', BigInt],
  ['Date', (time: number) => new Date(time)],
  ['URL', (href: string) => new URL(href)],
  ['Buffer', (text: string) => Buffer.from(text, 'base64')],
  ['Set', (items: unknown[]) => new Set(items)],
  ['Map', (entries: [unknown, unknown][]) => new Map(entries)],
  ['Object', Object.fromEntries],
]);

/** @throws BeansError, which names the part of the value that would not come back as it is */
export function toStored(value: unknown, path: string, within: readonly unknown[] = []): Stored {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (value === undefined) return { [MARK]: 'undefined' };
  if (typeof value === 'number') return Number.isFinite(value) ? value : { [MARK]: 'Number', value: String(value) };
  if (typeof value === 'bigint') return { [MARK]: 'BigInt', value: String(value) };
  if (typeof value !== 'object') throw refusal(path, `is a ${typeof value}`);
  if (within.includes(value)) throw refusal(path, 'holds itself');
  if (within.length > DEEPEST) throw refusal(path, `lies more than ${DEEPEST} levels deep`);

  const inside = [...within, value];
  const list = (items: Iterable<unknown>): Stored[] =>
    Array.from(items, (item, index) => toStored(item, `${path}[${index}]`, inside));
  const type: unknown = Reflect.getPrototypeOf(value)?.constructor ?? Object;
  if (type === Array) return list(value as unknown[]);
  if (type === Set) return { [MARK]: 'Set', value: list(value as Set<unknown>) };
  if (type === Map) return { [MARK]: 'Map', value: list(value as Map<unknown, unknown>) };
  if (type === Date) return { [MARK]: 'Date', value: toStored((value as Date).getTime(), path) };
  if (type === URL) return { [MARK]: 'URL', value: (value as URL).href };
  if (type === Buffer) return { [MARK]: 'Buffer', value: (value as Buffer).toString('base64') };
  if (type !== Object) throw refusal(path, `is an instance of ${(type as () => unknown).name}`);
  const entries = Object.entries(value).map(([key, item]): [string, Stored] => [
    key,
    toStored(item, `${path}.${key}`, inside),
  ]);
  return Object.hasOwn(value, MARK) ? { [MARK]: 'Object', value: entries } : Object.fromEntries(entries);
}

export function fromStored(stored: Stored): unknown {
  if (typeof stored !== 'object' || stored === null) return stored;
  if (Array.isArray(stored)) return stored.map(fromStored);
  if (!Object.hasOwn(stored, MARK))
    return Object.fromEntries(Object.entries(stored).map(([key, item]) => [key, fromStored(item)]));
  const revive = REVIVERS.get(stored[MARK]);
  if (revive) return revive(fromStored(stored.value ?? null) as never);
  throw BeansError.of({ code: 'bad-session', message: "The session's data has a value of an unknown kind." });
}

/** Whether it is an object with fields, as opposed to a list or a single value. */
export function isRecord<T>(value: T): value is T & Record<string, Stored> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function refusal(path: string, fault: string): Error {
  return BeansError.of({
    code: 'bad-session',
    message: `${path} ${fault}, which a session cannot keep.`,
    hint: 'Keep plain data there, or give the bean getSessionState() and setSessionState(state).',
  });
}

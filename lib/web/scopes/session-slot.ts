import { types } from 'node:util';
import { BeansError } from '../../index.js';
import type { Stored } from './session-values.js';

const KEY = 'beanwire';
const VERSION = 1;

type Entries = Record<string, Stored>;

/**
 * The property of a session that has the beans' data: `{ beanwire: { version, beans } }`. The host decides when it
 * saves, so while a request uses session beans the property is a getter, which gives their data as that is by then.
 */
export class SessionSlot {
  /** The property's value without this request's changes. It is never changed, since a store in memory shares it. */
  #found: unknown;
  readonly #kept = new Map<string, Stored>();
  #isOpen = false;

  /**
   * `changes` gives the data of the beans in use that has to be stored.
   * @throws BeansError if the session has data of another format
   */
  constructor(
    private readonly session: object,
    private readonly changes: () => [name: string, data: Stored][],
  ) {
    this.#found = Reflect.get(session, KEY);
    entriesOf(this.#found);
  }

  entry(name: string): Stored | undefined {
    const entries = entriesOf(this.#found);
    return Object.hasOwn(entries, name) ? entries[name] : undefined;
  }

  open(): void {
    if (this.#isOpen) return;
    this.#isOpen = true;
    const { session } = this;
    if (!types.isProxy(session)) {
      const set = (value: unknown): void => this.#assign(value);
      Reflect.defineProperty(session, KEY, { get: this.#value, set, enumerable: true, configurable: true });
      return;
    }
    // A session that is a proxy learns of its data only by an assignment, so there any use of a bean is a write.
    const get = (): Entries => entriesOf(this.#value());
    Reflect.set(session, KEY, Object.defineProperty({ version: VERSION }, 'beans', { get, enumerable: true }));
  }

  /** Takes the last data of a bean that is about to be destroyed. */
  keep(name: string, data: Stored): void {
    this.#kept.set(name, data);
  }

  /** Leaves plain data, since a store in memory goes on holding the session. */
  close(): void {
    this.#isOpen = false;
    const { session } = this;
    const isOurs = types.isProxy(session) || Reflect.getOwnPropertyDescriptor(session, KEY)?.get === this.#value;
    if (!isOurs) {
      // Concurrent work with the same session object has taken the property over, and its changes stay.
      if (this.#kept.size === 0) return;
      const other: unknown = Reflect.get(session, KEY);
      if (isOfThisVersion(other)) this.#found = other;
    }
    this.#assign(this.#value());
  }

  readonly #value = (): unknown => {
    const changes = [...this.#kept, ...this.changes()];
    if (changes.length === 0) return this.#found;
    return { version: VERSION, beans: { ...entriesOf(this.#found), ...Object.fromEntries(changes) } };
  };

  #assign(value: unknown): void {
    Reflect.deleteProperty(this.session, KEY);
    if (value !== undefined) Reflect.set(this.session, KEY, value);
  }
}

function isOfThisVersion(value: unknown): value is { beans: Entries } {
  const { version, beans } = Object(value) as { version?: unknown; beans?: unknown };
  return version === VERSION && typeof beans === 'object' && beans !== null;
}

function entriesOf(value: unknown): Entries {
  // Some stores, such as MongoDB's, give back null for the undefined of a request that has only read.
  if (value === undefined || value === null) return {};
  if (isOfThisVersion(value)) return value.beans;
  const { version } = Object(value) as { version?: unknown };
  const isLater = typeof version === 'number' && version > VERSION;
  throw BeansError.of({
    code: 'bad-session',
    message: isLater
      ? `The session's data has the format ${version}, and this version of beanwire reads only ${VERSION}.`
      : `The session's '${KEY}' is not what beanwire has put there.`,
    hint: isLater
      ? 'Upgrade beanwire in every process that shares the store.'
      : 'Keep your own data under another key.',
  });
}

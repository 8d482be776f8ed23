import { BeansError, type Logger } from '../../index.js';
import { fromStored, toStored, type Stored } from './session-values.js';
import type { Visit } from './visit.js';

const KEY = 'beanwire';
const VERSION = 1;

/** The way to the data of one bean. */
export interface BeanState {
  read(): unknown;
  write(state: unknown): void;
}

/** By visit, since the same session object may come again. */
const records = new WeakMap<Visit, Map<object, SessionRecord>>();

/**
 * What one request keeps in a session: `{ beanwire: { version, beans } }`. The host decides when it saves,
 * so until the request ends each bean's entry is a getter, which gives its data as that is by then.
 */
export class SessionRecord {
  /** A copy, since a store in memory hands concurrent requests the same objects. */
  readonly #entries: Record<string, Stored>;
  readonly #states = new Map<string, BeanState>();
  readonly #lastGood = new Map<string, Stored>();
  readonly #reported = new Set<string>();
  readonly #beans = new Map<object, Map<string, unknown>>();

  private constructor(
    private readonly visit: Visit,
    private readonly session: object,
    private readonly logger: Logger,
  ) {
    this.#entries = { ...entriesIn(session) };
  }

  /** A session that the host has regenerated or reloaded is another object, and so has other beans. */
  static of(visit: Visit, session: object, logger: Logger): SessionRecord {
    const own = records.get(visit) ?? new Map<object, SessionRecord>();
    const known = own.get(session);
    if (known) return known;
    const record = new SessionRecord(visit, session, logger);
    records.set(visit, own.set(session, record));
    // A store in memory holds the session, Fastify's session its request, and that the visit.
    visit.atEnd(() => own.delete(session));
    return record;
  }

  /** @throws BeansError if the data of a bean cannot be stored, while the response can still say so */
  static check(visit: Visit): void {
    for (const record of records.get(visit)?.values() ?? [])
      for (const name of record.#states.keys()) record.#store(name);
  }

  beansOf(scope: object): Map<string, unknown> {
    const beans = this.#beans.get(scope) ?? new Map<string, unknown>();
    this.#beans.set(scope, beans);
    return beans;
  }

  /** Gives a new bean the data that is stored for it, and keeps the session up to date with it from here on. */
  attach(name: string, state: BeanState): void {
    const stored = Object.hasOwn(this.#entries, name) ? this.#entries[name] : undefined;
    if (stored !== undefined) state.write(fromStored(stored));
    this.#lastGood.set(name, stored ?? toStored(state.read(), name));
    this.#states.set(name, state);
    Object.defineProperty(this.#entries, name, {
      get: () => this.#current(name),
      enumerable: true,
      configurable: true,
    });
    Reflect.set(this.session, KEY, { version: VERSION, beans: this.#entries });
    // Ahead of its destroy callbacks. A store in memory goes on holding the session, which must not hold the bean.
    this.visit.atEnd(() => Object.defineProperty(this.#entries, name, { value: this.#current(name), writable: true }));
  }

  #store(name: string): void {
    this.#lastGood.set(name, toStored(this.#states.get(name)?.read(), name));
  }

  /** It never throws, since the host asks in the middle of ending the response. */
  #current(name: string): Stored | undefined {
    try {
      this.#store(name);
    } catch (error) {
      if (!this.#reported.has(name))
        this.logger.warn(`The session keeps the earlier data of '${name}'. ${(error as Error).message}`);
      this.#reported.add(name);
    }
    return this.#lastGood.get(name);
  }
}

function entriesIn(session: object): Record<string, Stored> {
  const kept: unknown = Reflect.get(session, KEY);
  if (kept === undefined) return {};
  const { version, beans } = Object(kept) as { version?: unknown; beans?: unknown };
  if (version === VERSION && typeof beans === 'object' && beans !== null) return beans as Record<string, Stored>;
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

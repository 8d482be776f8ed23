import type { Logger } from '../../index.js';
import { SessionSlot } from './session-slot.js';
import { fromStored, toStored, type Stored } from './session-values.js';
import type { Visit } from './visit.js';

/** The way to the data of one bean. */
export interface BeanState {
  read(): unknown;
  write(state: unknown): void;
}

/** A bean that one request uses. */
interface Attached {
  readonly state: BeanState;
  /** Its data as the request has found it, as JSON. */
  readonly found: string;
  /** Whether a later request would find the same data without its being stored. */
  readonly isReproducible: () => boolean;
  /** What is to be stored, if anything is. */
  change?: Stored;
  isReported?: true;
}

/** By visit, since the same session object may come again. */
const records = new WeakMap<Visit, Map<object, SessionRecord>>();

/**
 * The session beans of one request, and what it has changed in them. A host saves the whole session if any of it
 * differs, over what concurrent requests have saved. So a bean that is only read leaves the session exactly as it is.
 */
export class SessionRecord {
  readonly #slot: SessionSlot;
  readonly #attached = new Map<string, Attached>();
  readonly #beans = new Map<object, Map<string, unknown>>();

  private constructor(
    private readonly visit: Visit,
    session: object,
    private readonly logger: Logger,
  ) {
    this.#slot = new SessionSlot(session, () => this.#changes());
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
    const own = visit.session === undefined ? undefined : records.get(visit);
    if (!own) return;
    for (const record of own.values()) for (const [name, { state }] of record.#attached) toStored(state.read(), name);
  }

  beansOf(scope: object): Map<string, unknown> {
    const beans = this.#beans.get(scope) ?? new Map<string, unknown>();
    this.#beans.set(scope, beans);
    return beans;
  }

  /**
   * Gives a new bean the data that is stored for it, and keeps the session up to date with it from here on.
   * `isReproducible` says whether a new bean that is given `stored` always has the data `found`.
   */
  attach(name: string, state: BeanState, isReproducible: (found: Stored, stored: Stored | undefined) => boolean): void {
    const stored = this.#slot.entry(name);
    if (stored !== undefined) state.write(fromStored(stored));
    const found = toStored(state.read(), name);
    const attached: Attached = {
      state,
      found: JSON.stringify(found),
      isReproducible: () => isReproducible(found, stored),
    };
    this.#attached.set(name, attached);
    this.#slot.open();
    // Ahead of its destroy callbacks, which may well clear it.
    this.visit.atEnd(() => {
      const change = this.#changeOf(name, attached);
      if (this.#attached.get(name) === attached) this.#attached.delete(name);
      if (change !== undefined) this.#slot.keep(name, change);
      if (this.#attached.size === 0) this.#slot.close();
    });
  }

  #changes(): [string, Stored][] {
    return [...this.#attached].flatMap(([name, attached]): [string, Stored][] => {
      const change = this.#changeOf(name, attached);
      return change === undefined ? [] : [[name, change]];
    });
  }

  /** It never throws, since the host asks in the middle of ending the response. */
  #changeOf(name: string, attached: Attached): Stored | undefined {
    try {
      const data = toStored(attached.state.read(), name);
      attached.change = JSON.stringify(data) === attached.found && attached.isReproducible() ? undefined : data;
    } catch (error) {
      if (!attached.isReported)
        this.logger.warn(`The session keeps the earlier data of '${name}'. ${(error as Error).message}`);
      attached.isReported = true;
    }
    return attached.change;
  }
}

import { AsyncLocalStorage } from 'node:async_hooks';
import { BeansError } from '../../index.js';
import { requestOf, type Exchange } from '../exchange.js';
import type { WebRequest } from '../web-request.js';

const visits = new AsyncLocalStorage<Visit>();

/** One request, or one piece of work outside of HTTP, with the beans that have been built for it. */
export class Visit {
  /** Set once a controller has the request, with the values that are converted for it. */
  webRequest: WebRequest | undefined;
  #stage: 'open' | 'ending' | 'ended' = 'open';
  #beans: Map<symbol, unknown> | undefined;
  readonly #lastSteps: (() => unknown)[] = [];
  /** The response is the first. */
  #holds = 1;
  #onOver: (() => void) | undefined;

  constructor(
    readonly exchange: Exchange | undefined,
    private readonly ownSession?: object,
  ) {}

  static current(): Visit | undefined {
    return visits.getStore();
  }

  /** @throws BeansError without a place */
  static active(): Visit {
    const visit = visits.getStore();
    if (visit && visit.#stage !== 'ended') return visit;
    throw BeansError.of({
      code: 'inactive-scope',
      message: visit ? 'The request has ended, or was aborted.' : 'No request is under way.',
      hint: 'Work that goes on by itself, such as a timer, an @Async method or a queue consumer, needs runInRequestScope.',
    });
  }

  /** Asked each time, since the host may load it late, or replace it. */
  get session(): unknown {
    return this.ownSession ?? this.exchange?.request.session;
  }

  run<T>(work: () => T): T {
    return visits.getStore() === this ? work() : visits.run(this, work);
  }

  /** Its request beans. Several contexts may share it, so their names would not do as keys. */
  get beans(): Map<symbol, unknown> {
    return (this.#beans ??= new Map());
  }

  /** The steps run last first, and must not fail. A bean that was still being built at the end gets its step at once. */
  atEnd(step: () => unknown): void {
    if (this.#stage === 'ended') step();
    else this.#lastSteps.push(step);
  }

  /** Destroys the beans, which can still use each other meanwhile. Only the first call counts. */
  end(): Promise<void> | undefined {
    if (this.#stage !== 'open') return undefined;
    this.#stage = 'ending';
    if (this.#lastSteps.length > 0) return this.run(() => this.#takeLastSteps());
    this.#close();
    return undefined;
  }

  get isOver(): boolean {
    return this.#holds === 0;
  }

  /** Keeps it from being over until `release`. A handler may well outlast its response. */
  hold(): void {
    this.#holds++;
  }

  release(): void {
    if (--this.#holds > 0) return;
    this.#onOver?.();
    this.#onOver = undefined;
  }

  whenOver(watcher: () => void): void {
    const earlier = this.#onOver;
    if (this.isOver) watcher();
    else if (!earlier) this.#onOver = watcher;
    else {
      this.#onOver = () => {
        earlier();
        watcher();
      };
    }
  }

  async #takeLastSteps(): Promise<void> {
    for (let step = this.#lastSteps.pop(); step; step = this.#lastSteps.pop()) await step();
    this.#close();
  }

  #close(): void {
    this.#stage = 'ended';
    this.#beans = undefined;
    this.release();
  }
}

/** The HTTP request that the calling code runs for, if any. It is how a request bean reads the headers. */
export function currentRequest(): WebRequest | undefined {
  const visit = Visit.current();
  return visit?.webRequest ?? (visit?.exchange && requestOf(visit.exchange));
}

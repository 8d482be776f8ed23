import { AsyncLocalStorage } from 'node:async_hooks';
import { BeansError } from '../../index.js';
import { requestOf, type Exchange } from '../exchange.js';
import type { WebRequest } from '../web-request.js';

const visits = new AsyncLocalStorage<Visit | undefined>();

/** Counts the visits that a context has to wait for. */
export interface VisitCounter {
  isRunning(): boolean;
  enter(): void;
  leave(): void;
}

/**
 * `suspended` is for a request whose client has left between two steps of the host, with nothing to destroy.
 * The host may still call its handler, which then finds the beans as they were.
 */
type Stage = 'open' | 'suspended' | 'destroying' | 'ended';

/**
 * One request, or one piece of work outside of HTTP, with the beans that have been built for it.
 * They live for as long as anything holds the visit: its response, a handler, a hook or a middleware.
 */
export class Visit {
  /** Set once a controller has the request, with the values that are converted for it. */
  webRequest: WebRequest | undefined;
  /** That of the controller, until an error of the request has been handed to the host. */
  handlerExchange: Exchange | undefined;
  #stage: Stage = 'open';
  #response: 'open' | 'finished' | 'aborted' = 'open';
  /** The response is the first. */
  #holds = 1;
  #counters: readonly VisitCounter[] | undefined;
  #beans: Map<symbol, unknown> | undefined;
  #endCallbacks: (() => unknown)[] | undefined;
  #closeCallbacks: (() => void)[] | undefined;
  #pendingSteps: Set<Promise<unknown>> | undefined;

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
    if (visit && (visit.#stage === 'open' || visit.#stage === 'destroying')) return visit;
    throw BeansError.of({
      code: 'inactive-scope',
      message: visit ? 'The request has ended, or was aborted.' : 'No request is under way.',
      hint: 'Work that goes on by itself, such as a timer, an @Async method or a queue consumer, needs runInRequestScope.',
    });
  }

  /** Runs work in the scope of a visit, or else in that of none. */
  static runIn<T>(visit: Visit | undefined, work: () => T): T {
    return visits.getStore() === visit ? work() : visits.run(visit, work);
  }

  /**
   * For the steps of an HTTP request, which are kept out of the scopes of others. One that has no visit stays in
   * a scope that the application has given it by `runInRequestScope`.
   */
  static runForRequest<T>(visit: Visit | undefined, work: () => T): T {
    return visit || visits.getStore()?.exchange ? Visit.runIn(visit, work) : work();
  }

  run<T>(work: () => T): T {
    return Visit.runIn(this, work);
  }

  /** Asked each time, since the host may load it late, or replace it. */
  get session(): unknown {
    return this.ownSession ?? this.exchange?.request.session;
  }

  /** Its request beans. Several contexts may share it, so their names would not do as keys. */
  get beans(): Map<symbol, unknown> {
    return (this.#beans ??= new Map());
  }

  get isOver(): boolean {
    return this.#holds === 0;
  }

  get isAborted(): boolean {
    return this.#response === 'aborted';
  }

  isCountedBy(counter: VisitCounter): boolean {
    return this.#counters?.includes(counter) ?? false;
  }

  addCounter(counter: VisitCounter): void {
    this.#counters = this.#counters ? [...this.#counters, counter] : [counter];
    if (!this.isOver) counter.enter();
  }

  /** The callbacks run last first, and must not fail. That of a bean that was still being built at the end runs at once. */
  atEnd(callback: () => unknown): void {
    if (this.#stage === 'open' || this.#stage === 'destroying') (this.#endCallbacks ??= []).push(callback);
    else {
      this.#stage = 'ended';
      callback();
    }
  }

  /** Calls back when the response has been sent, or its client has left. */
  atClose(callback: () => void): void {
    if (this.#response === 'open') (this.#closeCallbacks ??= []).push(callback);
    else callback();
  }

  /** Gives up the hold of the response. Only the first call counts. */
  closeResponse(outcome: 'finished' | 'aborted'): void {
    if (this.#response !== 'open') return;
    this.#response = outcome;
    const callbacks = this.#closeCallbacks;
    this.#closeCallbacks = undefined;
    if (callbacks) for (const callback of callbacks) this.run(callback);
    void this.release();
  }

  /** Keeps the beans alive, and a shutdown waiting, until `release`. False if it was over, and a shutdown has begun since. */
  hold(): boolean {
    if (this.isOver) {
      const counters = this.#counters ?? [];
      if (!counters.every((counter) => counter.isRunning())) return false;
      for (const counter of counters) counter.enter();
      if (this.#stage === 'suspended') this.#stage = 'open';
    }
    this.#holds++;
    return true;
  }

  /** The last release destroys the beans, which can still use each other meanwhile. */
  release(): Promise<void> | undefined {
    if (this.#holds === 1 && this.#endCallbacks?.length) return this.run(() => this.#destroyBeans());
    if (--this.#holds > 0) return undefined;
    this.#stage = this.#stage === 'open' && this.isAborted ? 'suspended' : 'ended';
    if (this.#stage === 'ended') this.#beans = undefined;
    if (this.#counters) for (const counter of this.#counters) counter.leave();
    return undefined;
  }

  /** Holds the visit while an async hook, middleware or handler of the host runs. */
  holdUntil(step: Promise<unknown>): void {
    const pending = (this.#pendingSteps ??= new Set());
    if (pending.has(step) || !this.hold()) return;
    pending.add(step);
    const settle = (): void => this.#dropStep(step);
    step.then(settle, settle);
  }

  /** For steps that are known never to settle. */
  dropPendingSteps(): void {
    for (const step of this.#pendingSteps ?? []) this.#dropStep(step);
  }

  #dropStep(step: Promise<unknown>): void {
    if (!this.#pendingSteps?.delete(step)) return;
    if (this.#response === 'open') void this.release();
    // The host has yet to begin its next step, which needs the same beans.
    else setImmediate(() => void this.release());
  }

  async #destroyBeans(): Promise<void> {
    this.#stage = 'destroying';
    for (let next = this.#endCallbacks?.pop(); next; next = this.#endCallbacks?.pop()) await next();
    this.#stage = 'ended';
    await this.release();
  }
}

/** The HTTP request that the calling code runs for, if any. It is how a request bean reads the headers. */
export function currentRequest(): WebRequest | undefined {
  const visit = Visit.current();
  return visit?.webRequest ?? (visit?.exchange && requestOf(visit.exchange));
}

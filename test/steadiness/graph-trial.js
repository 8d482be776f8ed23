import { bean, contextWith, recorder, tick } from '../support/fixtures.js';

export class InjectedFailure extends Error {}

/**
 * One life of a context with the beans of a graph: refresh, a request for every bean at once, and close.
 * The scheduler decides which waiting step ends next. The fault strikes at the step whose number is `fault.at`:
 * 'failure' fails it, 'close' closes the context while it waits, and 'close-within' does so from the step itself.
 */
export class GraphTrial {
  /** Each `{ step, name, instance }`, where a step is 'make', 'set', 'init' or 'destroy', or one of them and ' done'. */
  events = [];
  logger = recorder();
  unhandled = [];
  /** The calls that were still waiting when nothing was left to wait for. */
  unsettled = new Set();
  /** The results of `refresh()`, of `close()` and of each request, in the form that `Promise.allSettled` gives. */
  outcomes = { requests: [] };
  /** The step at which the fault struck, if there were that many. */
  struck;
  eventsAtClose;
  #steps = 0;
  #closing;

  constructor({ graph, parallelInit, fault, scheduler }) {
    Object.assign(this, { graph, fault, scheduler });
    const definitions = Object.fromEntries(graph.map((node) => [node.name, this.#define(node)]));
    this.context = contextWith(definitions, { parallelInit, logger: this.logger, scopes: { job: mapScope() } });
  }

  async run() {
    const note = (reason) => this.unhandled.push(reason);
    // Mocha's own listener would end the run before the case had been shrunk.
    const listeners = process.listeners('unhandledRejection');
    process.removeAllListeners('unhandledRejection').on('unhandledRejection', note);
    try {
      void this.#live();
      for (await tick(); this.scheduler.count() > 0; await tick()) {
        if (this.struck && this.fault.kind === 'close') void this.#close();
        await this.scheduler.waitNext(1);
      }
    } finally {
      process.off('unhandledRejection', note);
      for (const listener of listeners) process.on('unhandledRejection', listener);
    }
    return this;
  }

  async #live() {
    const { context, graph, outcomes } = this;
    outcomes.refresh = await this.#watch('refresh', context.refresh());
    this.eventsAtRefresh = this.events.length;
    if (context.isActive()) {
      outcomes.requests = await Promise.all(graph.map(({ name }) => this.#watch(name, context.getBeanAsync(name))));
    }
    await this.#close();
  }

  #close() {
    return (this.#closing ??= this.#watch('close', this.context.close()).then((outcome) => {
      this.outcomes.close = outcome;
      this.eventsAtClose = this.events.length;
    }));
  }

  async #watch(call, promise) {
    this.unsettled.add(call);
    const [outcome] = await Promise.allSettled([promise]);
    this.unsettled.delete(call);
    return outcome;
  }

  #define(node) {
    const make = (...given) => {
      const instance = { name: node.name, given };
      instance.init = () => this.#step('init', node, instance);
      instance.close = () => this.#step('destroy', node, instance);
      for (const index of node.needs.keys()) {
        instance[`setPeer${index}`] = (peer) => {
          given.push(peer);
          this.#step('set', node, instance);
        };
      }
      return this.#step('make', node, instance);
    };
    const builder = bean(make).setScope(node.scope).setLazyInit(node.lazy);
    for (const [index, { name, by }] of node.needs.entries()) {
      if (by === 'constructor') builder.addConstructorArgReference(name);
      else if (by === 'property') builder.addPropertyReference(`peer${index}`, name);
      else builder.addDependsOn(name);
    }
    return builder.setInitMethodName('init').setDestroyMethodName('close');
  }

  #step(step, { name, waitsIn }, instance) {
    const strikes = this.#steps++ === this.fault?.at;
    this.events.push({ step, name, instance });
    if (strikes) this.struck = { step, name };
    if (strikes && this.fault.kind === 'close-within') void this.#close();
    const finish = () => {
      const fails = strikes && this.fault.kind === 'failure';
      // A destroy method that throws is over all the same.
      if (!fails || step === 'destroy') this.events.push({ step: `${step} done`, name, instance });
      if (fails) throw new InjectedFailure(`${name} broke in ${step}`);
      return instance;
    };
    return waitsIn.includes(step)
      ? this.scheduler.schedule(Promise.resolve(), `${step} ${name}`).then(finish)
      : finish();
  }
}

function mapScope() {
  const held = new Map();
  return {
    get: (name, create) => (held.has(name) ? held : held.set(name, create())).get(name),
    remove: (name) => held.delete(name),
  };
}

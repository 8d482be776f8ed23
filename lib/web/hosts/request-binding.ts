import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Visit } from '../scopes/visit.js';

const BINDING = Symbol('beanwire.binding');

type Emit = (event: string | symbol, ...args: unknown[]) => boolean;

interface Emitter {
  [BINDING]?: RequestBinding;
  emit: Emit;
  listenerCount(event: string | symbol): number;
}

/** The requests whose responses wait behind another on their connection. */
const pipelined = new WeakMap<Socket, Set<RequestBinding>>();

/**
 * Ties Node's request and response to their visit. Node emits their events from wherever the connection was last used:
 * the callback of a session store, or the response ahead on a pipelined connection. So the listeners are run in the
 * request's own scope, or in none for as long as it has no visit.
 */
export class RequestBinding {
  visit: Visit | undefined;
  readonly #ownRequestEmit: Emit;
  readonly #ownResponseEmit: Emit;
  #isClosed = false;

  private constructor(
    private readonly request: IncomingMessage & Emitter,
    private readonly response: ServerResponse & Emitter,
  ) {
    this.#ownRequestEmit = (request as Emitter).emit;
    this.#ownResponseEmit = (response as Emitter).emit;
    request[BINDING] = response[BINDING] = this;
    request.emit = RequestBinding.#emitOfRequest;
    response.emit = RequestBinding.#emitOfResponse;
  }

  static of(request: IncomingMessage, response: ServerResponse): RequestBinding {
    return RequestBinding.find(request) ?? new RequestBinding(request, response);
  }

  static find(request: IncomingMessage): RequestBinding | undefined {
    return (request as Emitter)[BINDING];
  }

  /** Gives the request its visit, which is told when the response closes. */
  begin(visit: Visit): Visit {
    const { request, response } = this;
    this.visit = visit;
    // The client may have left while an earlier step of the host was waiting.
    if (this.#isClosed || request.socket.destroyed) visit.closeResponse('aborted');
    // Node says nothing to a response that has yet to get its turn when the connection breaks.
    else if (!response.socket) {
      const waiting = RequestBinding.#waitingOn(request.socket).add(this);
      response.on('socket', () => waiting.delete(this));
    }
    return visit;
  }

  // These two serve all requests, since closures for each show in the benchmark.
  static #emitOfRequest(this: Emitter, ...args: Parameters<Emit>): boolean {
    const binding = this[BINDING] as RequestBinding;
    return emitIn(binding.visit, this, binding.#ownRequestEmit, args);
  }

  static #emitOfResponse(this: Emitter, ...args: Parameters<Emit>): boolean {
    const binding = this[BINDING] as RequestBinding;
    try {
      return emitIn(binding.visit, this, binding.#ownResponseEmit, args);
    } finally {
      if (args[0] === 'close') binding.#close();
    }
  }

  #close(): void {
    const { request, response, visit } = this;
    this.#isClosed = true;
    if (!visit) return;
    const outcome = response.writableEnded ? 'finished' : 'aborted';
    // The request's own 'close' may come a moment later, and its listeners need the beans too.
    if (request.listenerCount('close') > 0) setImmediate(() => visit.closeResponse(outcome));
    else visit.closeResponse(outcome);
  }

  static #waitingOn(socket: Socket): Set<RequestBinding> {
    const known = pipelined.get(socket);
    if (known) return known;
    const waiting = new Set<RequestBinding>();
    pipelined.set(socket, waiting);
    socket.once('close', () => {
      for (const binding of waiting) binding.#close();
    });
    return waiting;
  }
}

function emitIn(visit: Visit | undefined, emitter: Emitter, emit: Emit, args: Parameters<Emit>): boolean {
  // Most events have no listener, and entering a scope is not free.
  if (emitter.listenerCount(args[0]) === 0) return emit.apply(emitter, args);
  return Visit.runForRequest(visit, () => emit.apply(emitter, args));
}

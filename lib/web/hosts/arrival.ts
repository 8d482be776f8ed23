import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { sendProblem } from '../controllers/answers.js';
import type { Exchange } from '../exchange.js';
import type { Gate } from '../scopes/gate.js';
import { Visit } from '../scopes/visit.js';

const VISIT = Symbol('visit');

type Visited = IncomingMessage & { [VISIT]?: Visit };

/** The visits whose responses wait behind another on their connection. */
const pipelined = new WeakMap<Socket, Set<Visit>>();

export function hasArrived(request: IncomingMessage): boolean {
  return VISIT in request;
}

/** For a request that has arrived. */
export function visitOf(request: IncomingMessage): Visit {
  return (request as Required<Visited>)[VISIT];
}

/** Runs a step of the host in its own request's scope. A request that has not arrived has none. */
export function runInVisitOf<T>(request: IncomingMessage, step: () => T): T {
  return hasArrived(request) ? visitOf(request).run(step) : step();
}

/** The visit of a request, which ends with its response. Nothing, if it has been turned away. */
export function arrive(
  gate: Gate,
  exchange: Exchange,
  request: IncomingMessage,
  response: ServerResponse,
): Visit | undefined {
  const visit = ((request as Visited)[VISIT] ??= endingWith(new Visit(exchange), request, response));
  if (gate.admit(visit)) return visit;
  // HTTP/2 has no such header.
  if (request.httpVersionMajor === 1) exchange.setHeader('connection', 'close');
  sendProblem(exchange, 503, 'The server is shutting down.');
  return undefined;
}

function endingWith(visit: Visit, { socket }: IncomingMessage, response: ServerResponse): Visit {
  // The client may have left while an earlier step of the host was waiting.
  if (socket.destroyed) void visit.end();
  else response.on('close', () => void visit.end());
  // Node says nothing to a response that has yet to get its turn when the connection breaks.
  if (!response.socket && !socket.destroyed) {
    const waiting = waitingOn(socket).add(visit);
    response.on('socket', () => waiting.delete(visit));
  }
  return visit;
}

function waitingOn(socket: Socket): Set<Visit> {
  const known = pipelined.get(socket);
  if (known) return known;
  const waiting = new Set<Visit>();
  pipelined.set(socket, waiting);
  socket.once('close', () => {
    for (const visit of waiting) void visit.end();
  });
  return waiting;
}

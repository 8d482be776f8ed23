import type { IncomingMessage, ServerResponse } from 'node:http';
import { sendProblem } from '../controllers/answers.js';
import { withoutSource } from '../controllers/error-disclosure.js';
import type { Exchange } from '../exchange.js';
import type { Gate } from '../scopes/gate.js';
import { Visit } from '../scopes/visit.js';
import { keepNextTickFast } from './next-tick.js';
import { RequestBinding } from './request-binding.js';

// Mounting comes after the start of the context, which is too late.
keepNextTickFast();

/** The visit of a request that has reached a mounted context. Nothing, if it has been turned away. */
export function arrive(
  gate: Gate,
  exchange: Exchange,
  request: IncomingMessage,
  response: ServerResponse,
): Visit | undefined {
  const binding = RequestBinding.of(request, response);
  const visit = binding.visit ?? binding.begin(new Visit(exchange));
  if (gate.admit(visit)) return visit;
  // HTTP/2 has no such header.
  if (request.httpVersionMajor === 1) exchange.setHeader('connection', 'close');
  sendProblem(exchange, 503, 'The server is shutting down.');
  return undefined;
}

export function findVisit(request: IncomingMessage): Visit | undefined {
  return RequestBinding.find(request)?.visit;
}

/** For a request that has arrived. */
export function visitOf(request: IncomingMessage): Visit {
  return findVisit(request) as Visit;
}

/**
 * Runs a step of the host, such as a hook or a middleware, in the scope of its own request, whatever has called it.
 * A request that has not arrived has no scope. The beans live until the step has returned, and its promise has settled.
 */
export function runStep<T>(request: IncomingMessage, step: () => T): T {
  const visit = findVisit(request);
  if (!visit?.hold()) return Visit.runForRequest(visit, step);
  try {
    const result = visit.run(step);
    if (result instanceof Promise) visit.holdUntil(result);
    return result;
  } finally {
    void visit.release();
  }
}

/** Prepares the response for the application's error handlers and hooks, and gives the error as they are to get it. */
export function beginErrorHandling<T>(request: IncomingMessage, error: T): T | Error {
  const visit = findVisit(request);
  if (!visit) return error;
  // Only once, so that the headers of one error handler are left for the next.
  visit.handlerExchange?.restoreHeaders();
  visit.handlerExchange = undefined;
  return withoutSource(error);
}

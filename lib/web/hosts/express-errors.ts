import { STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import { beginErrorHandling, findVisit } from './arrival.js';

type HttpError = Partial<Record<'stack' | 'status' | 'statusCode', unknown>>;

const ownFinalHandlers = new WeakSet<object>();

/** The callback in `app(request, response, callback)` is the application's own, and needs the error's real stack. */
export function noteOwnFinalHandler(callback: object): void {
  ownFinalHandlers.add(callback);
}

/**
 * Outside of production, Express's final handler sends the stack of an error. It reads that at once and logs the error
 * later, so the stack is the name of the status for the time of this call.
 */
export function callFinalHandler(
  finalHandler: (error?: unknown) => unknown,
  thrown: unknown,
  request: IncomingMessage,
  response: ServerResponse,
): unknown {
  if (!thrown || !findVisit(request)) return finalHandler(thrown);
  if (ownFinalHandlers.has(finalHandler)) return finalHandler(beginErrorHandling(request, thrown));
  const error = withReplaceableStack(beginErrorHandling(request, thrown));
  const { stack } = error;
  const status = [error.status, error.statusCode, response.statusCode].find(isErrorStatus) ?? 500;
  setStack(error, STATUS_CODES[status] ?? 'Error');
  try {
    return finalHandler(error);
  } finally {
    setStack(error, stack);
  }
}

/** Text, or a frozen error, is wrapped in an error of its own. */
function withReplaceableStack(thrown: unknown): HttpError {
  if (Object.isExtensible(thrown)) return thrown as HttpError;
  const { status, statusCode } = thrown as HttpError;
  return Object.assign(new Error(String(thrown), { cause: thrown }), { status, statusCode });
}

function setStack(error: HttpError, value: unknown): void {
  Reflect.defineProperty(error, 'stack', { value, writable: true, configurable: true });
}

function isErrorStatus(status: unknown): status is number {
  return typeof status === 'number' && status >= 400 && status < 600;
}

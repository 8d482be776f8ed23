import { STATUS_CODES } from 'node:http';
import { findOnClass, hierarchyOf } from '../ancestry.js';
import { ResponseStatus } from '../annotations.js';
import type { Exchange } from '../exchange.js';
import { sendProblem } from './answers.js';
import { BindException } from './binding.js';
import { isStatus, type WebBean, type WebMethod } from './web-bean.js';

/** The error, its cause, and so on. */
function chainOf(error: unknown): unknown[] {
  const chain = new Set([error]);
  for (const each of chain) if (each instanceof Error && each.cause !== undefined) chain.add(each.cause);
  return [...chain];
}

function classOf(error: unknown): unknown {
  return Reflect.getPrototypeOf(Object(error) as object)?.constructor;
}

/** The first bean that has any decides. Within it the error counts before its causes, and then the nearest class. */
export function exceptionHandlerFor(
  error: unknown,
  beans: readonly WebBean[],
): { method: WebMethod; matched: unknown } | undefined {
  for (const { exceptionHandlers } of beans) {
    for (const matched of chainOf(error)) {
      const [method] = [...hierarchyOf(classOf(matched)), Object].flatMap((type) => exceptionHandlers.get(type) ?? []);
      if (method) return { method, matched };
    }
  }
  return undefined;
}

/** The status that an error's class asks for. */
export function statusOf(error: unknown): number | undefined {
  const status = error instanceof BindException ? 400 : findOnClass(classOf(error), ResponseStatus)?.attributes.value;
  return isStatus(status) ? status : undefined;
}

/** Answers an error that no method handles, if its class says how. */
export function sendUnhandled(exchange: Exchange, error: unknown): boolean {
  const known = chainOf(error).find((each) => statusOf(each) !== undefined);
  const status = statusOf(known);
  if (status === undefined || exchange.isAnswered) return false;
  const { reason = '' } = findOnClass(classOf(known), ResponseStatus)?.attributes ?? {};
  // What the message of a server's own fault says is none of the client's business.
  const own = status < 500 && known instanceof Error ? known.message : '';
  const details = known instanceof BindException ? { errors: known.errors } : {};
  sendProblem(exchange, status, reason || own || (STATUS_CODES[status] ?? ''), details);
  return true;
}

/** Express takes a thrown `undefined` or `'route'` for a direction, and Fastify would send text as a success. */
export function asError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  if (typeof thrown !== 'object' || thrown === null) return new Error(String(thrown), { cause: thrown });
  return Object.assign(new Error('The handler threw an object that is no Error.', { cause: thrown }), thrown);
}

// The methods that are set on a reply are no closures, since every request comes here.
import type { FastifyReply } from 'fastify';
import { visitOf } from './arrival.js';

const OWN_SEND = Symbol('ownSend');
const IS_SENDING = Symbol('isSending');

type Watched = FastifyReply & { [OWN_SEND]: FastifyReply['send']; [IS_SENDING]?: true };

/** Code that awaits or returns the reply calls its `then`. Fastify's own never calls back if the client leaves. */
export function watchReply(reply: FastifyReply): void {
  reply.then = then;
}

/** Prepares a reply for a controller, which may answer by itself. */
export function watchSending(reply: FastifyReply): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called on the same reply.
  (reply as Watched)[OWN_SEND] = reply.send;
  reply.send = send;
}

/** Whether `send` has been called. Fastify's own `sent` is false for as long as a hook waits, as a session's does. */
export function isSending(reply: FastifyReply): boolean {
  return IS_SENDING in reply;
}

function send(this: Watched, payload?: unknown): FastifyReply {
  this[OWN_SEND](payload);
  this[IS_SENDING] = true;
  return this;
}

function then(this: FastifyReply, fulfilled: () => void, rejected: (error: Error) => void): void {
  const isWithController = OWN_SEND in this;
  if (this.sent) fulfilled();
  else if (isWithController) visitOf(this.request.raw).atClose(fulfilled);
  else waitAsFastifyDoes(this, fulfilled, rejected);
}

/** A hook must go on waiting: if it has refused the request, Fastify would otherwise call the handler after all. */
function waitAsFastifyDoes(reply: FastifyReply, fulfilled: () => void, rejected: (error: Error) => void): void {
  (Object.getPrototypeOf(reply) as FastifyReply).then.call(reply, fulfilled, rejected);
  const visit = visitOf(reply.request.raw);
  visit.atClose(() => {
    // With the connection broken, a pipelined response that has been ended is never sent either.
    if (visit.isAborted || !reply.raw.writableFinished) visit.dropPendingSteps();
  });
}

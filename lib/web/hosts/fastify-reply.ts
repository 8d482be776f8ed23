import type { FastifyReply } from 'fastify';
import { visitOf } from './arrival.js';

const OWN_SEND = Symbol('ownSend');
const IS_SENDING = Symbol('isSending');

type Watched = FastifyReply & { [OWN_SEND]: FastifyReply['send']; [IS_SENDING]?: true };

/** Prepares a reply for a handler that may answer by itself. It makes no closure, since every request comes here. */
export function watch(reply: FastifyReply): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called on the same reply.
  (reply as Watched)[OWN_SEND] = reply.send;
  reply.send = send;
  reply.then = whenClosed;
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

/** An async handler that returns the reply waits for this. With Fastify's own, it would wait for good if the client leaves. */
function whenClosed(this: FastifyReply, done: () => void): void {
  if (this.sent) done();
  else visitOf(this.request.raw).atEnd(done);
}

import { ModelAttribute } from '../annotations.js';
import { requestOf, type Exchange } from '../exchange.js';
import { SessionRecord } from '../scopes/session-record.js';
import type { Visit } from '../scopes/visit.js';
import type { OpenRequest } from '../web-request.js';
import { sendResult } from './answers.js';
import { Binding } from './binding.js';
import { withoutSource } from './error-disclosure.js';
import { asError, exceptionHandlerFor, sendUnhandled, statusOf } from './exceptions.js';
import type { WebBean, WebMethod } from './web-bean.js';

/** Takes a request through one method of a controller: its binders, its model, the method, and the answer. */
export class Handler {
  readonly label: string;
  readonly #binders: readonly WebMethod[];
  readonly #modelMethods: readonly (readonly [attribute: string, method: WebMethod])[];
  /** Those that are asked for an exception handler, in that order. */
  readonly #rescuers: readonly WebBean[];

  constructor(
    private readonly method: WebMethod,
    advice: readonly WebBean[],
  ) {
    const preparers = [...advice, method.bean];
    this.label = `${method.name}() of '${method.bean.name}'`;
    this.#binders = preparers.flatMap(({ binders }) => binders);
    this.#modelMethods = preparers
      .flatMap(({ modelMethods }) => modelMethods)
      .map((each) => [each.annotations.get(ModelAttribute)?.attributes.value || each.name, each]);
    this.#rescuers = [method.bean, ...advice];
  }

  /** It never throws. A synchronous handler is answered without a promise, each of which costs while a scope is followed. */
  handle(exchange: Exchange, visit: Visit): void {
    const request = (visit.webRequest = requestOf(exchange));
    if (!visit.hold()) return;
    visit.handlerExchange = exchange;
    exchange.saveHeaders();
    const rest = visit.run(() => {
      try {
        const { bean, name } = this.method;
        const isPlain = this.#binders.length + this.#modelMethods.length === 0;
        const result = isPlain ? bean.call(name, request) : this.#prepare(request).then(() => bean.call(name, request));
        if (isPending(result, exchange)) return this.#answerLater(exchange, visit, request, result);
        this.#answer(exchange, visit, request, result);
        return undefined;
      } catch (error) {
        return this.#rescue(exchange, visit, request, error);
      }
    });
    if (rest) void rest.then(() => visit.release());
    else void visit.release();
  }

  async #prepare(request: OpenRequest): Promise<void> {
    const binding = new Binding();
    for (const { bean, name } of this.#binders) await bean.call(name, binding.binder, request);
    binding.applyTo(request, this.method.bean.context.getConversionService());
    for (const [attribute, { bean, name }] of this.#modelMethods) {
      if (Object.hasOwn(request.model, attribute)) continue;
      const value = await bean.call(name, request);
      if (value !== undefined) request.model[attribute] = value;
    }
  }

  async #answerLater(exchange: Exchange, visit: Visit, request: OpenRequest, pending: unknown): Promise<void> {
    try {
      this.#answer(exchange, visit, request, await pending);
    } catch (error) {
      await this.#rescue(exchange, visit, request, error);
    }
  }

  #answer(exchange: Exchange, visit: Visit, { model }: OpenRequest, result: unknown): void {
    SessionRecord.check(visit);
    sendResult(exchange, visit, result, this.method, model);
  }

  async #rescue(exchange: Exchange, visit: Visit, request: OpenRequest, error: unknown): Promise<void> {
    let unhandled = error;
    if (!exchange.isAnswered) exchange.restoreHeaders();
    try {
      const found = exchange.isAnswered ? undefined : exceptionHandlerFor(error, this.#rescuers);
      if (found) {
        const { method, matched } = found;
        const given = method.bean.call(method.name, withoutSource(matched), request);
        const result = isPending(given, exchange) ? await given : given;
        const manner = { isJson: method.isJson || this.method.isJson, status: method.status ?? statusOf(matched) };
        sendResult(exchange, visit, result, manner, request.model);
        return;
      }
    } catch (second) {
      unhandled = second;
      if (!exchange.isAnswered) exchange.restoreHeaders();
    }
    if (!sendUnhandled(exchange, unhandled)) exchange.fail(asError(unhandled));
  }
}

/** A query builder is waited for as a promise is. Fastify's reply has a `then` too, but only says that the handler answers by itself. */
function isPending(result: unknown, { response }: Exchange): boolean {
  return typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then === 'function' && result !== response;
}

import { BeansError, targetOf, type GenericApplicationContext, type Scope } from '../../index.js';
import { InitialData } from './initial-data.js';
import { SessionFields } from './session-fields.js';
import { SessionRecord } from './session-record.js';
import { Visit } from './visit.js';

/**
 * The next request of a session may reach another process. So a bean is built for each request that
 * uses it, with its wiring, and only its data is kept.
 */
export class SessionBeans implements Scope {
  readonly endsWith = 'request';
  readonly #fields: SessionFields;
  readonly #initialData: InitialData;

  constructor(private readonly context: GenericApplicationContext) {
    this.#fields = new SessionFields(context);
    this.#initialData = new InitialData(context);
  }

  get(name: string, create: () => unknown): unknown {
    const visit = Visit.active();
    const record = SessionRecord.of(visit, sessionOf(visit), this.context.getLogger());
    const beans = record.beansOf(this);
    if (beans.has(name)) return beans.get(name);
    const adopt = (bean: unknown): unknown => {
      // Its data stays its own if it gains or loses a proxy.
      const key = name.replace(/^scopedTarget\./, '');
      const target = targetOf(bean) as object;
      record.attach(key, this.#fields.stateOf(name, target), (found, stored) =>
        this.#initialData.isReproducible(name, target, found, stored),
      );
      beans.set(name, bean);
      return bean;
    };
    const made = create();
    if (!(made instanceof Promise)) return adopt(made);
    const pending = made.then(adopt);
    pending.catch(() => beans.delete(name));
    beans.set(name, pending);
    return pending;
  }

  registerDestructionCallback(_: string, destroy: () => Promise<void>): void {
    Visit.current()?.atEnd(destroy);
  }
}

function sessionOf({ session, exchange }: Visit): object {
  if (typeof session === 'object' && session !== null) return session;
  throw BeansError.of({
    code: 'inactive-scope',
    message: 'This request has no session.',
    hint: exchange
      ? 'Set up express-session or @fastify/session ahead of the routes. A session that has been destroyed has no beans.'
      : 'Pass runInRequestScope a session: any object, which you store between calls.',
  });
}

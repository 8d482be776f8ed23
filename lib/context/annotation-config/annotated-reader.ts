import type { BeanDefinitionRegistry } from '../../beans/bean-factory.js';
import { refusal } from '../../core/errors/beans-error.js';
import { ProblemList } from '../../core/errors/problem-list.js';
import { callSite } from '../../core/places/call-site.js';
import type { Source } from '../../core/places/source.js';
import { describeKind, isProducer, type Class } from '../../core/runtime/objects.js';
import { hostOf, type ReaderHost } from '../../readers/reader-host.js';
import { registerClass } from '../startup/sources.js';
import { enableAnnotations } from './enabling.js';

/** Registers classes as components, with all that their decorators say, and turns annotations on. */
export class AnnotatedBeanDefinitionReader {
  readonly #host: ReaderHost;

  constructor(registry: BeanDefinitionRegistry) {
    this.#host = hostOf(registry);
    enableAnnotations(this.#host.definitions, callSite(new.target));
  }

  /** A condition may be async, so this is too. `refresh()` waits for it. A running context checks the new beans at once. */
  register(...classes: Class[]): Promise<void> {
    return this.#register(classes, undefined, callerOf('register'));
  }

  /** As `register`, under a name of your choice. */
  registerBean(type: Class, name?: string): Promise<void>;
  registerBean(type: Class, name?: string, ...qualifiers: unknown[]): Promise<void> {
    if (qualifiers.length > 0 || !['string', 'undefined'].includes(typeof name)) {
      const hint = 'Give the class its qualifiers with annotate(Class, Primary, ...).';
      return Promise.reject(refusal('bad-argument', 'registerBean takes a class and a name.', { hint }));
    }
    return this.#register([type], name, callerOf('registerBean'));
  }

  #register(classes: readonly Class[], name: string | undefined, from: Source): Promise<void> {
    const host = this.#host;
    return host.inTurn(async () => {
      await host.beforeReading(classes[0]);
      const problems = new ProblemList();
      for (const type of classes) {
        if (isProducer(type)) await registerClass(host, type, from, problems, name);
        else
          problems.add({ code: 'bad-argument', message: `It takes classes, not ${describeKind(type)}.`, source: from });
      }
      await host.afterReading(problems);
      problems.throwIfAny();
    });
  }
}

function callerOf(method: 'register' | 'registerBean'): Source {
  return callSite(Reflect.get(AnnotatedBeanDefinitionReader.prototype, method));
}

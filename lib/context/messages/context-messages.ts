import type { Container } from '../../beans/container.js';
import type { Task } from '../../core/async/task.js';
import { refusal } from '../../core/errors/beans-error.js';
import { describeKind, isObject, methodOf } from '../../core/runtime/objects.js';
import type { ParentContext } from '../setup/parent-context.js';
import { formatMessage } from './message-format.js';
import { noSuchMessage, readTail, toLocale, type MessageSource, type MessageTail } from './message-source.js';

const BEAN_NAME = 'messageSource';

/** Passes a context's requests for messages to its bean `messageSource`, or else to its parent's. */
export class ContextMessages implements MessageSource {
  #bean: MessageSource | undefined;

  constructor(private readonly parent: () => ParentContext | undefined) {}

  *findBean({ names, creator, definitions }: Container): Task {
    if (!names.hasLocal(BEAN_NAME)) return;
    const bean = yield* creator.obtain(BEAN_NAME, undefined);
    if (!isObject(bean) || !methodOf(bean, 'getMessage')) {
      throw refusal('wrong-type', `'${BEAN_NAME}' is ${describeKind(bean)} without a method getMessage.`, {
        source: definitions.get(names.canonical(BEAN_NAME))?.source,
        hint: 'The context asks the bean of this name for messages. Give this one another name.',
      });
    }
    if (bean.parentMessageSource === null) bean.parentMessageSource = this.parent()?.messageSource() ?? null;
    this.#bean = bean as unknown as MessageSource;
  }

  getMessage(code: string, args?: readonly unknown[] | null, ...tail: MessageTail): string {
    const { defaultMessage, locale } = readTail(tail);
    const source = this.source();
    if (source)
      return defaultMessage === undefined
        ? source.getMessage(code, args, locale)
        : source.getMessage(code, args, defaultMessage, locale);
    if (defaultMessage === undefined) throw noSuchMessage(code, toLocale(locale), undefined);
    return args?.length ? formatMessage(defaultMessage, args, toLocale(locale)) : defaultMessage;
  }

  source(): MessageSource | null {
    return this.#bean ?? this.parent()?.messageSource() ?? null;
  }
}

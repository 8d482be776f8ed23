import type { FactoryBean } from '../../beans/contracts.js';
import { whenLoaded } from '../../core/async/loading.js';
import { completionOf } from '../../core/async/promises.js';
import { finish, forEffect, settled, type Task } from '../../core/async/task.js';
import { refusal } from '../../core/errors/beans-error.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { classOf, isProducer, methodNames, methodOf, type Class } from '../../core/runtime/objects.js';
import { findStaticMember, type StaticMember } from '../../reflection/loading/static-member.js';
import { PROPERTY_TYPES } from '../../reflection/properties/properties.js';
import { ContextAware } from './context-aware.js';
import { required } from './settings.js';

/** Calls a static method, or a method of another bean, at start-up and for its effect. */
export class MethodInvokingBean extends ContextAware {
  static readonly [PROPERTY_TYPES] = { staticMethod: { kind: 'member' }, targetClass: { kind: 'class' } };
  staticMethod: StaticMember | null = null;
  targetClass: unknown = null;
  targetObject: unknown = null;
  targetMethod = '';
  /** A list is the arguments, and any other value is the only one. */
  arguments: unknown = undefined;
  protected result: unknown;

  afterPropertiesSet(): unknown {
    return finish(this.#invokeToTheEnd());
  }

  *#invokeToTheEnd(): Task {
    yield* settled(completionOf(yield* this.invoke(), this.targetObject));
  }

  protected *invoke(): Task<unknown> {
    const { owner, value: method } = this.staticMethod ?? this.#findMethod();
    if (!isProducer(method)) throw refusal('no-such-method', "Its 'staticMethod' is not a function.");
    const given: unknown[] = this.arguments === undefined ? [] : [this.arguments].flat();
    const args = yield* whenLoaded(() => this.parts.container.conversions.convertArguments(method, given, this.place));
    return (this.result = yield* settled<unknown>(Reflect.apply(method, owner, args)));
  }

  #findMethod(): StaticMember {
    const name = required(this.targetMethod || null, "'targetMethod' or 'staticMethod'");
    const owner = required(this.targetObject ?? this.targetClass, "'targetObject' or 'targetClass'");
    const value =
      this.targetObject === null ? findStaticMember({ value: owner }, name)?.value : methodOf(Object(owner), name);
    if (isProducer(value)) return { owner, value };
    throw refusal('no-such-method', `Its target has no method '${name}'.`, {
      hint: didYouMean(name, methodNames(Object(owner) as object)),
    });
  }
}

/** Makes a bean of what a method returns. */
export class MethodInvokingFactoryBean extends MethodInvokingBean implements FactoryBean {
  /** False calls the method anew for each use. */
  singleton = true;

  override afterPropertiesSet(): unknown {
    return this.singleton ? finish(forEffect(this.invoke())) : undefined;
  }

  getObject(): unknown {
    return this.singleton ? this.result : finish(this.invoke());
  }

  getObjectType(): Class | undefined {
    return classOf(this.result);
  }

  isSingleton(): boolean {
    return this.singleton;
  }
}

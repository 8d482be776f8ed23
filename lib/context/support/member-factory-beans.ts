import type { FactoryBean } from '../../beans/contracts.js';
import { whenLoaded } from '../../core/async/loading.js';
import { finish, forEffect, type Task } from '../../core/async/task.js';
import { isProducer } from '../../core/runtime/objects.js';
import { requireStaticMember, type StaticMember } from '../../reflection/loading/static-member.js';
import { PROPERTY_TYPES } from '../../reflection/properties/properties.js';
import { readPath } from '../../reflection/properties/property-access.js';
import { parsePropertyPath } from '../../reflection/properties/property-path.js';
import type { BeanType } from '../../reflection/types/token.js';
import { ContextAware } from './context-aware.js';
import { required } from './settings.js';

/** Gives the present value of a member each time. With nothing set, the bean's own name says which member. */
abstract class MemberFactoryBean extends ContextAware implements FactoryBean {
  resultType: BeanType | null = null;
  protected name = '';

  setBeanName(name: string): void {
    // An inner bean's name may have been numbered to keep it apart.
    this.name = name.replace(/#\d+$/, '');
  }

  abstract getObject(): unknown;

  getObjectType(): BeanType | null {
    return this.resultType;
  }

  isSingleton(): boolean {
    return false;
  }
}

/** Gives a static field, an export, or a field of an object. */
export class FieldRetrievingFactoryBean extends MemberFactoryBean {
  static readonly [PROPERTY_TYPES] = { staticField: { kind: 'member' }, targetClass: { kind: 'class' } };
  staticField: StaticMember | null = null;
  targetClass: unknown = null;
  targetObject: unknown = null;
  targetField = '';

  /** The field is read at once, so that a wrong name stops the start. */
  afterPropertiesSet(): unknown {
    if ((this.staticField ?? this.targetClass ?? this.targetObject) !== null) return void this.getObject();
    const named = () => this.parts.container.conversions.convert(this.name, { kind: 'member' }, { from: this.place });
    return finish(whenLoaded(() => void (this.staticField = named() as StaticMember)));
  }

  getObject(): unknown {
    if (this.staticField) return this.staticField.value;
    const field = required(this.targetField || null, "'targetField'");
    if (this.targetClass === null) return readPath(this.targetObject, [{ name: field, keyed: false }]);
    return requireStaticMember(
      { value: this.targetClass },
      isProducer(this.targetClass) ? this.targetClass.name : 'The module',
      field,
    ).value;
  }
}

/** Gives what a path leads to from a bean or an object. */
export class PropertyPathFactoryBean extends MemberFactoryBean {
  static readonly [PROPERTY_TYPES] = { resultType: { kind: 'class' } };
  targetObject: unknown = null;
  targetBeanName = '';
  propertyPath = '';

  /** A singleton is read at once, so that a wrong path stops the start. */
  afterPropertiesSet(): unknown {
    if (this.targetObject === null && this.targetBeanName === '') {
      const [, name, path = ''] = /^([^.]+)\.(.+)$/.exec(this.name) ?? [];
      this.targetBeanName = required(name, "'targetObject' or 'targetBeanName'");
      this.propertyPath = path;
    }
    required(this.propertyPath || null, "'propertyPath'");
    return this.targetObject !== null || this.parts.context.isSingleton(this.targetBeanName)
      ? finish(forEffect(this.#read()))
      : undefined;
  }

  getObject(): unknown {
    return finish(this.#read());
  }

  *#read(): Task<unknown> {
    const target = this.targetObject ?? (yield* this.parts.container.lookup.dependency(this.targetBeanName));
    return readPath(target, parsePropertyPath(this.propertyPath.trim()));
  }
}

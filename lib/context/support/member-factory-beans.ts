import type { BeanFactory } from '../../beans/bean-factory.js';
import type { FactoryBean } from '../../beans/contracts.js';
import { requireStaticMember, type StaticMember } from '../../core/classes/static-member.js';
import { isProducer } from '../../core/objects.js';
import { PROPERTY_TYPES, readPath } from '../../core/properties/property-access.js';
import { parsePropertyPath } from '../../core/properties/property-path.js';
import { whenLoaded } from '../../core/loading.js';
import { run, start } from '../../core/task.js';
import type { BeanType } from '../../core/token.js';
import { partsOf, type GenericApplicationContext } from '../generic-application-context.js';
import { required } from './settings.js';

/** Gives a static field or a field of an object. With nothing set, the bean's name is the static field. */
export class FieldRetrievingFactoryBean implements FactoryBean {
  static readonly [PROPERTY_TYPES] = { staticField: { kind: 'member' }, targetClass: { kind: 'class' } };
  staticField: StaticMember | null = null;
  targetClass: unknown = null;
  targetObject: unknown = null;
  targetField = '';
  #name = '';

  setBeanName(name: string): void {
    this.#name = withoutNumber(name);
  }

  async setApplicationContext(context: GenericApplicationContext): Promise<void> {
    if ((this.staticField ?? this.targetClass ?? this.targetObject) !== null) return;
    const { conversions, definitions } = partsOf(context).container;
    const source = definitions.get(this.#name)?.source;
    this.staticField = (await run(
      whenLoaded(() => conversions.convert(this.#name, { kind: 'member' }, source)),
    )) as StaticMember;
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

  getObjectType(): undefined {
    return undefined;
  }

  /** The field is read at once, so that a wrong name stops the start. */
  afterPropertiesSet(): void {
    this.getObject();
  }

  isSingleton(): boolean {
    return false;
  }
}

/** Gives what a path leads to from a bean or an object. With nothing set, the bean's name is the bean and the path. */
export class PropertyPathFactoryBean implements FactoryBean {
  static readonly [PROPERTY_TYPES] = { resultType: { kind: 'class' } };
  targetObject: unknown = null;
  targetBeanName = '';
  propertyPath = '';
  resultType: BeanType | null = null;
  #name = '';
  #factory: BeanFactory | undefined;

  setBeanName(name: string): void {
    this.#name = withoutNumber(name);
  }

  setBeanFactory(factory: BeanFactory): void {
    this.#factory = factory;
  }

  /** A singleton is fetched and read at once, so that a wrong path stops the start. Others are fetched for each read. */
  afterPropertiesSet(): unknown {
    if (this.targetObject === null && this.targetBeanName === '') {
      const [, name, path = ''] = /^([^.]+)\.(.+)$/.exec(this.#name) ?? [];
      this.targetBeanName = required(name, "'targetObject' or 'targetBeanName'");
      this.propertyPath = path;
    }
    required(this.propertyPath || null, "'propertyPath'");
    if (this.targetObject === null && !this.#factory?.isSingleton(this.targetBeanName)) return undefined;
    return this.#withTarget((target) => void this.#read((this.targetObject = target)));
  }

  getObject(): unknown {
    return this.#withTarget((target) => this.#read(target));
  }

  getObjectType(): BeanType | null {
    return this.resultType;
  }

  isSingleton(): boolean {
    return false;
  }

  #read(target: unknown): unknown {
    return readPath(target, parsePropertyPath(this.propertyPath.trim()));
  }

  #withTarget(use: (target: unknown) => unknown): unknown {
    if (this.targetObject !== null) return use(this.targetObject);
    const outcome = start(
      partsOf(this.#factory as GenericApplicationContext).container.lookup.dependency(this.targetBeanName),
    );
    return outcome instanceof Promise ? outcome.then(({ value }) => use(value)) : use(outcome.value);
  }
}

/** An inner bean's name may have been numbered to keep it apart. */
function withoutNumber(name: string): string {
  return name.replace(/#\d+$/, '');
}

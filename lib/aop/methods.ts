import { MergedAnnotations, type Class } from '../index.js';
import type { AdvisedMethod } from './contracts.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

export function isPlain(object: object): boolean {
  const prototype = Reflect.getPrototypeOf(object);
  return prototype === null || prototype === Object.prototype;
}

export function classOf(object: object): Class {
  return (Reflect.getPrototypeOf(object)?.constructor ?? Object) as Class;
}

/** The class and its superclasses, up to the first that JavaScript itself provides. */
export function hierarchyOf(type: Class): Class[] {
  const hierarchy: Class[] = [];
  for (
    let owner: unknown = type;
    typeof owner === 'function' && owner.prototype;
    owner = Reflect.getPrototypeOf(owner)
  ) {
    if (Reflect.get(globalThis, owner.name) === owner) break;
    hierarchy.push(owner as Class);
  }
  return hierarchy;
}

/** The methods of a class, inherited ones too. */
export function methodsOfClass(type: Class): Map<string, Method> {
  return methodsIn(hierarchyOf(type).map(({ prototype }) => prototype as object));
}

/** A plain object, as a factory may give, has its methods itself. */
export function methodsOfBean(bean: object): Map<string, Method> {
  return isPlain(bean) ? methodsIn([bean]) : methodsOfClass(classOf(bean));
}

export function describeMethods(beanName: string, type: Class, methods: ReadonlyMap<string, Method>): AdvisedMethod[] {
  return Array.from(methods, ([methodName, method]) => {
    return {
      beanName,
      type,
      methodName,
      method,
      isAsync: isDeclaredAsync(method),
      annotations: MergedAnnotations.from(type, methodName),
    };
  });
}

export function isDeclaredAsync(method: Method): boolean {
  return method.constructor.name === 'AsyncFunction';
}

function methodsIn(owners: readonly object[]): Map<string, Method> {
  const members = new Map(
    owners.toReversed().flatMap((owner) => Object.entries(Object.getOwnPropertyDescriptors(owner))),
  );
  return new Map([...members].flatMap(([name, { value }]) => (isMethod(name, value) ? [[name, value]] : [])));
}

export function isMethod(key: PropertyKey, value: unknown): value is Method {
  return (
    key !== 'constructor' && typeof value === 'function' && !/^class[\s{]/.test(Function.prototype.toString.call(value))
  );
}

// Finds the code that builds a bean, to tell whether each new instance has the same data.
import type { Container } from '../../beans/container.js';
import type { BeanPlan } from '../../beans/link/plan.js';
import {
  classOf,
  findDescriptor,
  isProducer,
  originalOf,
  type Class,
  type Producer,
} from '../../core/runtime/objects.js';
import { setterName } from '../../reflection/properties/property-access.js';
import { hasConstantData } from '../../reflection/source/constant-data.js';

/** `bean` is a new instance of that name. `isData` picks the fields that count. False wherever there is a doubt. */
export function isBuiltWithConstantData(
  container: Container,
  name: string,
  bean: object,
  isData: (field: string) => boolean,
): boolean {
  const plan = container.linker.known(name);
  if (!plan) return false;
  const type = classOf(bean) ?? Object;
  const { instantiation, properties } = plan;
  const call = instantiation.kind === 'method' ? instantiation.call : instantiation;
  const callbacks = callbacksOf(container, plan, type, bean);
  if (!call || !callbacks) return false;
  // A constructor or a post-processor has put another object in its place.
  if (instantiation.kind === 'construct' && originalOf(instantiation.type) !== type) return false;
  // No source shows what these do with a value.
  const isBuiltIn = type === Object || [Array, Map, Set].some((each) => bean instanceof each);
  if (isBuiltIn && call.args.length > 0) return false;
  if (properties.some(({ path, value }) => path.length > 1 && value.kind !== 'text')) return false;
  const values = [...call.args.map((argument) => argument.plan), ...properties.map(({ value }) => value)];
  return hasConstantData({
    type,
    factory: instantiation.kind === 'construct' ? undefined : call.fn,
    callbacks,
    isData,
    isGiven: (field) =>
      values.some((value) => value.kind === 'text' && value.text === textOf(Reflect.get(bean, field))),
  });
}

/** The setters and the init methods that are called on a new bean. Nothing, if one is private and so out of reach. */
function callbacksOf(container: Container, plan: BeanPlan, type: Class, bean: object): Producer[] | undefined {
  const metadata = container.metadata.current;
  const annotated = [...(metadata?.membersOf(type) ?? []), ...(metadata?.initMethodsOf(type) ?? [])].map(
    ({ name }) => name,
  );
  if (annotated.some((name) => name.startsWith('#'))) return undefined;
  const names = [
    ...annotated,
    ...container.initializer.callbackNames,
    ...(plan.definition.initMethodName ? [plan.definition.initMethodName] : []),
    ...plan.properties.flatMap(({ name }) => [name, setterName(name)]),
  ];
  return names.flatMap((name) => {
    const descriptor = findDescriptor(bean, name) ?? {};
    const code: unknown = Reflect.get(descriptor, 'value' in descriptor ? 'value' : 'set');
    return isProducer(code) ? [code] : [];
  });
}

function textOf(value: unknown): string | undefined {
  const isScalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  return isScalar ? String(value) : undefined;
}

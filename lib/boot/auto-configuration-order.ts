import { BeansError, defineAnnotation, MergedAnnotations, type Annotation, type Class } from '../index.js';

type Others = Annotation<{ value: (Class | string)[] }>;

function naming(name: string): Others {
  return defineAnnotation(name, {
    id: `beanwire.@${name}`,
    attributes: { value: [] as (Class | string)[] },
    required: ['value'],
    targets: ['class'],
    takesClass: true,
  });
}

/** Names auto-configurations that come later, as classes or by the names of those. One that is not there does not count. */
export const AutoConfigureBefore = naming('AutoConfigureBefore');

/** Names those that come earlier, whose beans its conditions can therefore see. */
export const AutoConfigureAfter = naming('AutoConfigureAfter');

/** Lower goes first, where nothing else decides. The default is 0. */
export const AutoConfigureOrder: Annotation<{ value: number }> = defineAnnotation('AutoConfigureOrder', {
  id: 'beanwire.@AutoConfigureOrder',
  attributes: { value: 0 },
  targets: ['class'],
});

const MODULE = /\/|\.[cm]?[jt]sx?$/;

/** `Mailer`, of `./mail.js#Mailer` and of `com.acme.Mailer`. The name of a module alone does not tell its class's. */
export function simpleNameOf(name: string): string {
  const last = name.slice(name.lastIndexOf('#') + 1);
  return MODULE.test(last) ? name : last.slice(last.lastIndexOf('.') + 1);
}

/** By name, then by order, and then each after those that it has to follow. So the layout of node_modules has no say. */
export function inConfigurationOrder(classes: readonly Class[]): Class[] {
  const orderOf = (type: Class): number => MergedAnnotations.from(type).get(AutoConfigureOrder)?.attributes.value ?? 0;
  const names = (type: Class, annotation: Others, other: Class): boolean =>
    MergedAnnotations.from(type)
      .getAll(annotation)
      .some(({ attributes }) =>
        attributes.value.some(
          (each) => each === other || (typeof each === 'string' && simpleNameOf(each) === other.name),
        ),
      );
  const candidates = classes.toSorted(
    (a, b) => orderOf(a) - orderOf(b) || Number(a.name > b.name) - Number(a.name < b.name),
  );
  const sorted = new Set<Class>();
  const visit = (type: Class, trail: readonly Class[]): void => {
    if (sorted.has(type)) return;
    if (trail.includes(type)) {
      const loop = [...trail.slice(trail.indexOf(type)), type].map(({ name }) => name).join(' -> ');
      const source = [...MergedAnnotations.from(type)][0]?.source;
      throw BeansError.of({
        code: 'import-cycle',
        message: `Each of these auto-configurations wants to come after the next:\n${loop}`,
        source,
      });
    }
    for (const other of candidates)
      if (names(type, AutoConfigureAfter, other) || names(other, AutoConfigureBefore, type))
        visit(other, [...trail, type]);
    sorted.add(type);
  };
  for (const type of candidates) visit(type, []);
  return [...sorted];
}

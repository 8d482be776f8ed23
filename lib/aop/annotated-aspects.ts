import {
  GenericApplicationContext,
  MergedAnnotations,
  type Class,
  type ConfigurableBeanFactory,
  type ProblemReport,
} from '../index.js';
import type { AdviceKind } from './advice.js';
import { After, AfterReturning, AfterThrowing, Around, Aspect, Before, Pointcut } from './annotations.js';
import { AspectAdvisor, type Advice } from './aspect-advisor.js';
import { AspectGroup, type Aspects } from './aspect-group.js';
import { PointcutTable, type WrittenPointcut } from './pointcut/pointcut-table.js';

/** Spring's order within an aspect, the outermost first. */
const KINDS: readonly (readonly [AdviceKind, typeof Around])[] = [
  ['around', Around],
  ['before', Before],
  ['after', After],
  ['after-returning', AfterReturning],
  ['after-throwing', AfterThrowing],
];

interface OwnedPointcut extends WrittenPointcut {
  readonly owner: Class;
}

/** The beans whose class has `@Aspect`. */
export class AnnotatedAspects extends AspectGroup {
  /** Regular expressions for the names of the beans that count. Without any, all do. */
  includePatterns: string[] = [];

  protected read(factory: ConfigurableBeanFactory): Aspects {
    const types = classesOfBeans(factory);
    const table = tableFor(factory, new Set(types.values()));
    const problems: ProblemReport[] = [];
    const advisors = new Map<AspectAdvisor, string>();
    for (const [beanName, type] of types) {
      if (!this.#counts(beanName, type)) continue;
      advisors.set(new AspectAdvisor(factory, { beanName, advice: adviceIn(type, table, problems) }), beanName);
    }
    return { advisors, problems: [...table.problems, ...problems] };
  }

  /** A guard must not be left out without a word. */
  afterSingletonsInstantiated(): void {
    const { factory, aspectNames } = this;
    if (!factory) return;
    for (const [name, type] of classesOfBeans(factory)) {
      if (!this.#counts(name, type) || aspectNames.includes(name)) continue;
      factory.reportWarning(
        `The aspect '${name}' is not applied: its class was not known before it was built. State it, as in @Bean({ type: ${type.name} }).`,
      );
    }
  }

  #counts(name: string, type: Class): boolean {
    const matches = (pattern: string): boolean => new RegExp(`^(?:${pattern})$`).test(name);
    return (
      MergedAnnotations.from(type).isPresent(Aspect) &&
      (this.includePatterns.length === 0 || this.includePatterns.some(matches))
    );
  }
}

/** As in Spring, those of the parent contexts count too. */
function classesOfBeans(factory: ConfigurableBeanFactory): Map<string, Class> {
  const parent = factory instanceof GenericApplicationContext ? factory.getParent() : undefined;
  const types = new Map(
    [...(parent ? classesOfBeans(parent) : [])].filter(([name]) => !factory.containsLocalBean(name)),
  );
  for (const name of factory.getBeanNamesForType(Object)) {
    const type = name.startsWith('scopedTarget.') ? undefined : factory.getType(name);
    if (typeof type === 'function') types.set(name, type);
  }
  return types;
}

/** `name()` is a pointcut of the same class, and `Other.name()` one of another bean's class. */
function tableFor(
  factory: ConfigurableBeanFactory,
  classes: ReadonlySet<Class>,
): PointcutTable & { own(type: Class): OwnedPointcut[] } {
  const declared = new Map<Class, Map<string | symbol, OwnedPointcut>>();
  const pointcutsOf = (owner: Class): Map<string | symbol, OwnedPointcut> => {
    const pointcuts =
      declared.get(owner) ??
      new Map(
        Array.from(MergedAnnotations.methodsWith(owner, Pointcut), ([name, { attributes, source }]) => [
          name,
          { expression: attributes.value, source, owner },
        ]),
      );
    declared.set(owner, pointcuts);
    return pointcuts;
  };
  const table = new PointcutTable(factory, (name, from) => {
    const [methodName = '', className] = name.split('.').reverse();
    const owner =
      className === undefined ? (from as OwnedPointcut).owner : [...classes].find((type) => type.name === className);
    return owner && pointcutsOf(owner).get(methodName);
  });
  return Object.assign(table, { own: (type: Class) => [...pointcutsOf(type).values()] });
}

function adviceIn(owner: Class, table: ReturnType<typeof tableFor>, problems: ProblemReport[]): Advice[] {
  // One that nothing uses is checked too.
  for (const pointcut of table.own(owner)) table.matcherOf(pointcut);
  return KINDS.flatMap(([kind, annotation]) =>
    [...MergedAnnotations.methodsWith(owner, annotation)]
      .sort(([one], [other]) => (String(one) < String(other) ? -1 : 1))
      .flatMap(([methodName, { attributes, source }]) => {
        const pointcut: OwnedPointcut = { expression: attributes.value, source, owner };
        if (typeof methodName === 'string' && methodName in (owner.prototype as object))
          return { kind, methodName, matches: table.matcherOf(pointcut), source };
        problems.push({
          code: 'bad-annotation',
          message: `@${annotation.name} needs a public method of the instance.`,
          source,
        });
        return [];
      }),
  );
}

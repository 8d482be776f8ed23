import path from 'node:path';
import {
  BeansError,
  MergedAnnotations,
  orderOf,
  type Class,
  type GenericApplicationContext,
  type MergedAnnotation,
  type ProblemReport,
} from '../../index.js';
import { findOnClass, hierarchyOf, withAncestors } from '../ancestry.js';
import { ControllerAdvice, type AdviceSelectors } from '../annotations.js';
import { typedBeansOf, WebBean } from './web-bean.js';

type Selector = (controller: WebBean) => boolean;

export interface Advice {
  readonly bean: WebBean;
  readonly appliesTo: Selector;
}

/** The `@ControllerAdvice` beans of a context and its ancestors, in their order. */
export async function adviceOf(context: GenericApplicationContext, problems: ProblemReport[]): Promise<Advice[]> {
  const found = new Map<string, Advice & { order: number }>();
  for (const owner of withAncestors(context)) {
    for (const [name, type] of typedBeansOf(owner)) {
      const use = findOnClass(type, ControllerAdvice);
      if (!use || found.has(name)) continue;
      const selectors = selectorsOf(context, use, problems);
      found.set(name, {
        bean: await WebBean.of(owner, name, type, problems),
        appliesTo: (controller) => selectors.length === 0 || selectors.some((picks) => picks(controller)),
        order: await orderOfBean(owner, name, type),
      });
    }
  }
  return [...found.values()].sort((a, b) => a.order - b.order);
}

async function orderOfBean(context: GenericApplicationContext, name: string, type: Class): Promise<number> {
  const stated = context.containsBeanDefinition(name) ? context.getBeanDefinition(name).order : undefined;
  // Of a scoped bean there is no instance to ask.
  const isAtHand = context.isSingleton(name) && !context.containsLocalBean(`scopedTarget.${name}`);
  const classOnly: unknown = Object.create(type.prototype as object, { getOrder: { value: undefined } });
  return stated ?? orderOf(isAtHand ? await context.getBeanAsync(name) : classOnly);
}

function selectorsOf(
  context: GenericApplicationContext,
  { attributes, source }: MergedAnnotation<AdviceSelectors>,
  problems: ProblemReport[],
): Selector[] {
  const checked = <T>(values: readonly T[], selectorOf: (value: T) => Selector): Selector[] =>
    values.map((value) => {
      try {
        return selectorOf(value);
      } catch (error) {
        if (!(error instanceof BeansError)) throw error;
        problems.push(...error.problems.map((problem) => ({ ...problem, code: 'bad-annotation' as const, source })));
        return () => false;
      }
    });
  return [
    ...checked(attributes.basePackages, (name) => {
      if (/^\.|\//.test(name)) return inFolder(path.resolve(path.dirname(source.file), name));
      const matches = context.compileTypePattern(`${name}..*`);
      return ({ type }) => matches(type);
    }),
    ...checked(attributes.basePackageClasses, (type) => {
      const file = fileOf(type);
      if (file !== undefined) return inFolder(path.dirname(file));
      throw BeansError.of({
        message: 'basePackageClasses lists classes that have an annotation, which tells where they are.',
      });
    }),
    ...checked(attributes.assignableTypes, (type) => {
      const names = context.getBeanNamesForType(type);
      return ({ name }) => names.includes(name);
    }),
    ...checked(attributes.annotations, (annotation) => {
      // It refuses what is no annotation, also where there is no controller to ask.
      findOnClass(Object, annotation);
      return ({ type }) => findOnClass(type, annotation) !== undefined;
    }),
  ];
}

function inFolder(folder: string): Selector {
  return ({ type }) => fileOf(type)?.startsWith(folder + path.sep) ?? false;
}

function fileOf(type: Class): string | undefined {
  const [use] = hierarchyOf(type).flatMap((owner) => [...MergedAnnotations.from(owner)]);
  return use && path.resolve(use.source.file);
}

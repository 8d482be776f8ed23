import { BeansError, MergedAnnotations, type ConfigurableBeanFactory } from '../../index.js';
import type { AdvisedMethod } from '../contracts.js';
import { hierarchyOf } from '../methods.js';
import { execution } from './execution.js';
import type { Matcher } from './parser.js';
import { annotationPattern, wildcard } from './patterns.js';

type Designator = (argument: string, factory: ConfigurableBeanFactory) => Matcher;

/** As in Spring, it is the class that has the method's code that counts, and not the bean's. */
const within: Designator = (pattern, factory) => {
  const matches = factory.compileTypePattern(pattern);
  return (method) => matches(declaringClassOf(method));
};

const target: Designator = (pattern, factory) => {
  const matches = factory.compileTypePattern(pattern.replace(/\+?$/, '+'));
  return ({ type }) => matches(type);
};

const bean: Designator = (pattern, factory) => {
  if (!/^[^\s()]+$/.test(pattern))
    throw BeansError.of({
      code: 'bad-pointcut',
      message: "bean(...) takes one name, in which '*' stands for any text.",
    });
  const matches = wildcard(pattern);
  return ({ beanName }) => [beanName, ...factory.getAliases(beanName)].some(matches);
};

const args: Designator = (parameters, factory) => {
  if (/^[\s*.,]*$/.test(parameters)) return execution(`* *(${parameters})`, factory);
  throw BeansError.of({
    code: 'bad-pointcut',
    message: "args(...) takes only '*' and '..'.",
    hint: 'Types are erased, and the arguments of a call are in the join point.',
  });
};

function annotated(annotationsOf: (method: AdvisedMethod) => MergedAnnotations): Designator {
  return (name) => {
    const matches = annotationPattern(name);
    return (method) => matches(annotationsOf(method));
  };
}

function declaringClassOf({ type, methodName }: AdvisedMethod): AdvisedMethod['type'] {
  return hierarchyOf(type).find(({ prototype }) => Object.hasOwn(prototype as object, methodName)) ?? type;
}

export const DESIGNATORS: ReadonlyMap<string, Designator> = new Map([
  ['execution', execution],
  ['within', within],
  ['bean', bean],
  ['args', args],
  ['target', target],
  ['this', target],
  ['@annotation', annotated(({ annotations }) => annotations)],
  ['@within', annotated((method) => MergedAnnotations.from(declaringClassOf(method)))],
  ['@target', annotated(({ type }) => MergedAnnotations.from(type))],
]);

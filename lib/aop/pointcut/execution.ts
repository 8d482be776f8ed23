import { BeansError, type Class, type ConfigurableBeanFactory } from '../../index.js';
import { hierarchyOf } from '../methods.js';
import type { Matcher } from './parser.js';
import { annotationPattern, wildcard } from './patterns.js';

/** Annotations and modifiers, the return type, the class and the name, the parameters, and what it throws. */
const SIGNATURE = new RegExp(
  String.raw`^(?<marks>(?:!?(?:@[^\s(]+|public|protected|private|static|final|synchronized|async)\s+)*)` +
    String.raw`(?:!?\([^()]+\)|[^\s()]+)\s+(?<owner>(?:\([^()]+\)|[^\s()]+)\.)?(?<name>[\p{ID_Continue}$*]+)\s*` +
    String.raw`\((?<parameters>[^()]*)\)(?:\s+throws\s.+)?$`,
  'su',
);

/** Types are erased, so the return type is passed over, and a parameter's type stands for any parameter. */
export function execution(signature: string, factory: ConfigurableBeanFactory): Matcher {
  const { marks = '', owner, name, parameters = '' } = SIGNATURE.exec(signature)?.groups ?? {};
  const listed = parameters.trim() === '' ? [] : parameters.split(',').map((each) => each.trim());
  if (name === undefined || listed.includes('')) {
    throw BeansError.of({
      code: 'bad-pointcut',
      message: `'${signature}' is not the pattern of a method.`,
      hint: 'It has a return type, a name and parameters: execution(* OrderService.place*(..))',
    });
  }
  const required = listed.filter((each) => each !== '..').length;
  const hasName = wildcard(name);
  const tests: Matcher[] = [
    ({ methodName }) => hasName(methodName),
    ({ method }) => (listed.includes('..') ? method.length >= required : method.length === required),
    ...marks.split(/\s+/).filter(Boolean).map(markMatcher),
    ...(owner === undefined ? [] : [ownerMatcher(owner.endsWith('..') ? `${owner}*` : owner.slice(0, -1), factory)]),
  ];
  return (method) => tests.every((matches) => matches(method));
}

function markMatcher(mark: string): Matcher {
  if (mark.startsWith('!')) {
    const negated = markMatcher(mark.slice(1));
    return (method) => !negated(method);
  }
  if (!mark.startsWith('@')) return ({ isAsync }) => mark === 'public' || (mark === 'async' && isAsync);
  const matches = annotationPattern(mark.slice(1));
  return ({ annotations }) => matches(annotations);
}

/** A method belongs to each class that declares it, overridden or not. Which methods an interface has is not known. */
function ownerMatcher(pattern: string, factory: ConfigurableBeanFactory): Matcher {
  const matches = factory.compileTypePattern(pattern);
  const isSubtype = /[\p{ID_Continue}$]$/u.test(pattern) ? factory.compileTypePattern(`${pattern}+`) : undefined;
  const declares = (owner: Class, name: string): boolean => Object.hasOwn(owner.prototype as object, name);
  return ({ type, methodName }) => {
    const hierarchy = hierarchyOf(type);
    const named = hierarchy.filter(matches);
    if (hierarchy.length === 0) return matches(type);
    if (named.length === 0) return isSubtype?.(type) ?? false;
    // A class that inherits the method has it too.
    return named.some((owner) => hierarchyOf(owner).some((base) => declares(base, methodName)));
  };
}

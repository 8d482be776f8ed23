import { BeansError, type ConfigurableBeanFactory } from '../../index.js';
import type { AdvisedMethod } from '../contracts.js';
import { DESIGNATORS } from './designators.js';

export type Matcher = (method: AdvisedMethod) => boolean;

export interface PointcutScope {
  readonly factory: ConfigurableBeanFactory;
  /** The pointcut that `name()` stands for, if there is one. */
  readonly named: (name: string) => Matcher | undefined;
}

const DEEPEST = 64;
const OR = /\|\||or\b/iy;
const AND = /&&|and\b/iy;
const NOT = /!|not\b/iy;
const NAME = /@?[\p{ID_Start}_$][\p{ID_Continue}$.-]*/uy;

/**
 * Reads AspectJ's pointcut language, as far as Spring supports it and JavaScript can.
 * @throws BeansError without a place
 */
export function parsePointcut(text: string, scope: PointcutScope): Matcher {
  let position = 0;
  const take = (pattern: RegExp): string | undefined => {
    while (/\s/.test(text.charAt(position))) position++;
    pattern.lastIndex = position;
    const found = pattern.exec(text)?.[0];
    position += found?.length ?? 0;
    return found;
  };
  const fault = (message: string, hint?: string): Error =>
    BeansError.of({ code: 'bad-pointcut', message: `${message} at its character ${position + 1}.`, hint });

  const list = (operator: RegExp, operand: () => Matcher): Matcher[] => {
    const operands = [operand()];
    while (take(operator)) operands.push(operand());
    return operands;
  };
  const any = (depth: number): Matcher => {
    const alternatives = list(OR, () => {
      const all = list(AND, () => single(depth));
      return (method) => all.every((matches) => matches(method));
    });
    return (method) => alternatives.some((matches) => matches(method));
  };
  const single = (depth: number): Matcher => {
    if (depth > DEEPEST) throw fault('It is nested too deeply');
    if (take(NOT)) {
      const negated = single(depth + 1);
      return (method) => !negated(method);
    }
    if (!take(/\(/y)) return designator();
    const inner = any(depth + 1);
    if (!take(/\)/y)) throw fault("A ')' is missing");
    return inner;
  };
  const designator = (): Matcher => {
    const name = take(NAME);
    if (name === undefined || !take(/\(/y))
      throw fault('A designator is missing', "A pointcut looks like 'execution(* *Service.*(..)) && !bean(audit)'.");
    const start = position;
    for (let open = 1; open > 0; position++) {
      if (position === text.length) throw fault("A ')' is missing");
      open += Number(text[position] === '(') - Number(text[position] === ')');
    }
    const argument = text.slice(start, position - 1).trim();
    const matcher =
      DESIGNATORS.get(name)?.(argument, scope.factory) ?? (argument === '' ? scope.named(name) : undefined);
    if (matcher) return matcher;
    position = text.lastIndexOf(name, start);
    throw fault(
      `There is no designator or named pointcut '${name}'`,
      `The designators are ${[...DESIGNATORS.keys()].join(', ')}.`,
    );
  };

  const matcher = any(0);
  if (!take(/$/y) && position < text.length) throw fault("'&&' or '||' is missing");
  return matcher;
}

import { refusal, type BeansError } from '../core/errors/beans-error.js';

const DEEPEST = 64;

/**
 * Whether a list of profile expressions holds. Commas, semicolons and, between plain names, spaces mean
 * "any of"; `!`, `&`, `|` and parentheses combine names. Its errors have no place: the caller adds that.
 */
export function profilesMatch(list: string, isActive: (profile: string) => boolean): boolean {
  const expressions = list
    .split(/[,;]/)
    .flatMap((part) => (/[&|()]/.test(part) ? [part] : part.replace(/!\s+/g, '!').split(/\s+/)))
    .filter((expression) => expression.trim() !== '');
  // Each is evaluated, so that a malformed one is refused whichever profiles are active.
  return expressions.map((expression) => evaluate(expression, isActive)).includes(true);
}

function evaluate(expression: string, isActive: (profile: string) => boolean): boolean {
  const tokens = (expression.match(/[!&|()]|[^!&|()\s]+/g) ?? []).reverse();
  const malformed = (reason: string): BeansError =>
    refusal('bad-profile', `The profile expression '${expression.trim()}' ${reason}.`, {
      hint: "It should look like 'live', '!dev' or 'live & (eu | uk)'.",
    });

  const operand = (depth: number): boolean => {
    if (depth > DEEPEST) throw malformed('is nested too deeply');
    const token = tokens.pop();
    if (token === '!') return !operand(depth + 1);
    if (token === undefined || '&|)'.includes(token)) throw malformed('lacks a name');
    if (token !== '(') return isActive(token);
    const value = chain(depth + 1);
    if (tokens.pop() !== ')') throw malformed("lacks a ')'");
    return value;
  };

  const chain = (depth: number): boolean => {
    const values = [operand(depth)];
    const operator = tokens.at(-1);
    while (tokens.at(-1) === '&' || tokens.at(-1) === '|') {
      if (tokens.pop() !== operator) throw malformed("mixes '&' and '|' without parentheses");
      values.push(operand(depth));
    }
    return operator === '&' ? !values.includes(false) : values.includes(true);
  };

  const value = chain(0);
  if (tokens.length > 0) throw malformed(`has an unexpected '${tokens.at(-1)}'`);
  return value;
}

import type { Class } from '../index.js';
import { ISOLATIONS, PROPAGATIONS, type TransactionAttributes } from './contracts.js';

export const NO_TIMEOUT = -1;

export const DEFAULTS: Required<TransactionAttributes> = {
  propagation: 'REQUIRED',
  isolation: 'DEFAULT',
  readOnly: false,
  timeout: NO_TIMEOUT,
  rollbackFor: [],
  noRollbackFor: [],
  rollbackForClassName: [],
  noRollbackForClassName: [],
};

/** What is wrong with the attributes, if anything. */
export function faultIn(attributes: TransactionAttributes): string | undefined {
  const { propagation, isolation, timeout, ...rules } = { ...DEFAULTS, ...attributes };
  if (!PROPAGATIONS.includes(propagation))
    return `The propagation '${propagation}' is none of ${PROPAGATIONS.join(', ')}.`;
  if (!ISOLATIONS.includes(isolation)) return `The isolation '${isolation}' is none of ${ISOLATIONS.join(', ')}.`;
  if (typeof timeout !== 'number' || !(timeout >= 0 || timeout === NO_TIMEOUT))
    return `The timeout '${timeout}' is neither a number of seconds nor -1, for none.`;
  if (![rules.rollbackFor, rules.noRollbackFor].every((list) => isListOf('function', list)))
    return 'rollbackFor and noRollbackFor list classes of errors.';
  if (![rules.rollbackForClassName, rules.noRollbackForClassName].every((list) => isListOf('string', list)))
    return 'rollbackForClassName and noRollbackForClassName list names of classes.';
  return undefined;
}

function isListOf(kind: 'function' | 'string', list: unknown): boolean {
  return Array.isArray(list) && list.every((item) => typeof item === kind && item !== '');
}

/** A timeout that is written as text. It is returned as it is if it is no number, for `faultIn` to report. */
export function secondsIn(text: string): number {
  return /^\s*-?\d+(\.\d+)?\s*$/.test(text) ? Number(text) : (text as unknown as number);
}

/** Whether a method that throws this is rolled back. The rule for the nearest of its classes decides. */
export function rollsBack(error: unknown, attributes: TransactionAttributes): boolean {
  for (
    let prototype = Reflect.getPrototypeOf(Object(error) as object);
    prototype;
    prototype = Reflect.getPrototypeOf(prototype)
  ) {
    if (isListed(prototype, attributes.rollbackFor, attributes.rollbackForClassName)) return true;
    if (isListed(prototype, attributes.noRollbackFor, attributes.noRollbackForClassName)) return false;
  }
  return true;
}

function isListed(prototype: object, classes: readonly Class[], patterns: readonly string[] = []): boolean {
  const name = (prototype as { constructor?: Class }).constructor?.name ?? '';
  return classes.some((type) => type.prototype === prototype) || patterns.some((each) => namesClass(each, name));
}

const JAVA_BASE_CLASS = /^(java\.lang\.)?(Throwable|Exception|RuntimeException)$/;

/** As in Spring, a bare name matches any class that has it in its own. A class has no package here, so that is left out. */
function namesClass(pattern: string, className: string): boolean {
  if (JAVA_BASE_CLASS.test(pattern)) return className === 'Error';
  const name = pattern.replace(/^.*[.#]/, '');
  return name === pattern ? className.includes(name) : className === name;
}

import { Misfit, parseDecimal, parseInteger } from '../conversion/scalars.js';

// The counterparts of `Integer`, `Double` and their kin. Each is a factory function, with Java's static members.

const className = (name: string): string => `class java.lang.${name}`;

function checkRadix(radix: number): number {
  if (Number.isInteger(radix) && radix >= 2 && radix <= 36) return radix;
  throw new Misfit('a radix from 2 to 36');
}

/** As Java reads digits: a sign may lead, and nothing else may be there. */
export function parseInRadix(text: unknown, radix: number): bigint {
  const [, sign, digits = ''] = /^([+-]?)([\da-z]+)$/i.exec(String(text).trim()) ?? [];
  const values = Array.from(digits, (digit) => parseInt(digit, checkRadix(radix)));
  if (values.length === 0 || values.some(Number.isNaN)) throw new Misfit(`a whole number in base ${radix}`);
  const magnitude = values.reduce((total, value) => total * BigInt(radix) + BigInt(value), 0n);
  return sign === '-' ? -magnitude : magnitude;
}

const ARITHMETIC = {
  compare: (a: number, b: number) => Math.sign(a - b) || 0,
  max: (a: number, b: number) => Math.max(a, b),
  min: (a: number, b: number) => Math.min(a, b),
};

export function integerWrapper(name: string, bits: number, parserName: string): object {
  const parse = (text: unknown, radix?: number): number =>
    parseInteger(String(radix === undefined ? text : parseInRadix(text, radix)), bits);
  const whole = (value: unknown): bigint => BigInt(parseInteger(String(value), bits));
  const unsigned = (radix: number) => (value: unknown) => BigInt.asUintN(bits, whole(value)).toString(radix);
  return Object.assign((value: unknown) => parse(value), ARITHMETIC, {
    valueOf: parse,
    [parserName]: parse,
    decode(text: string) {
      const [, sign = '', mark = '', digits] = /^([+-]?)(0[xX]|#|0(?=.))?(.*)$/s.exec(text) ?? [];
      return parse(`${sign}${digits}`, mark === '' ? 10 : mark === '0' ? 8 : 16);
    },
    toString: (value?: unknown, radix?: number) =>
      value === undefined ? className(name) : whole(value).toString(checkRadix(radix ?? 10)),
    toHexString: unsigned(16),
    toOctalString: unsigned(8),
    toBinaryString: unsigned(2),
    // No number holds the ends of Java's long, so the nearest that are exact stand in.
    MAX_VALUE: Math.min(2 ** (bits - 1) - 1, Number.MAX_SAFE_INTEGER),
    MIN_VALUE: Math.max(-(2 ** (bits - 1)), Number.MIN_SAFE_INTEGER),
  });
}

/** `1.0`, `0.001`, `1.0E7` */
function decimalText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
  const [digits = '', exponent] = (isPlain ? String(value) : value.toExponential()).split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}${exponent === undefined ? '' : `E${Number(exponent)}`}`;
}

export function decimalWrapper(name: 'Float' | 'Double'): object {
  const parse = (text: unknown): number => parseDecimal(String(text));
  const [MIN_VALUE, MAX_VALUE] = name === 'Float' ? [1.4e-45, 3.4028235e38] : [Number.MIN_VALUE, Number.MAX_VALUE];
  const shortest = (value: number): number => {
    let digits = 1;
    while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== Math.fround(value)) digits++;
    return Number(value.toPrecision(digits));
  };
  return Object.assign((value: unknown) => parse(value), ARITHMETIC, {
    valueOf: parse,
    [`parse${name}`]: parse,
    toString: (value?: unknown) =>
      value === undefined ? className(name) : decimalText(name === 'Float' ? shortest(parse(value)) : parse(value)),
    MIN_VALUE,
    MAX_VALUE,
    POSITIVE_INFINITY: Infinity,
    NEGATIVE_INFINITY: -Infinity,
    NaN,
  });
}

export function booleanWrapper(): object {
  const parse = (text: unknown): boolean => String(text).toLowerCase() === 'true';
  return Object.assign((value: unknown) => parse(value), {
    valueOf: parse,
    parseBoolean: parse,
    toString: (value?: unknown) => (value === undefined ? className('Boolean') : String(parse(value))),
    TRUE: true,
    FALSE: false,
  });
}

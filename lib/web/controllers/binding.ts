import { BeansError, type Class, type ConversionService } from '../../index.js';
import type { OpenRequest } from '../web-request.js';
import { isServerFault } from './error-disclosure.js';

/**
 * What a value is converted to: `String`, `Number`, `BigInt`, `Boolean`, `Date`, `URL`, a class that has a converter,
 * a function that throws to refuse, a list of one of those, or an object of them.
 */
export type ValueShape = Class | ((value: never) => unknown) | readonly [ValueShape] | FieldShapes;

interface FieldShapes {
  readonly [name: string]: ValueShape;
}

/** What an `@InitBinder` method is given. A value that is absent stays so, and one that has no shape stays as it is. */
export interface WebDataBinder {
  params(shapes: FieldShapes): this;
  query(shapes: FieldShapes): this;
  body(shape: ValueShape): this;
}

interface FieldError {
  /** As in `query.page` and `body.lines[0].quantity`. */
  readonly field: string;
  readonly message: string;
}

/** Values of a request do not fit. Unless a method handles it, it is answered with a 400. It repeats none of the values. */
export class BindException extends BeansError {
  override readonly name = 'BindException';

  constructor(readonly errors: readonly FieldError[]) {
    const messages = errors.map(({ field, message }) => `${field}: ${message}`);
    super(messages.join(' '));
    Object.defineProperty(this, 'problems', { value: messages.map((message) => ({ code: 'bad-request', message })) });
  }
}

type Part = 'params' | 'query' | 'body';

/** A body of many faults would otherwise buy an even longer answer. */
const MOST_ERRORS = 20;

/** The shapes that the binders of one request have asked for. */
export class Binding {
  readonly #shapes = new Map<Part, ValueShape>();
  readonly binder: WebDataBinder = {
    params: (shapes) => this.#add('params', shapes),
    query: (shapes) => this.#add('query', shapes),
    body: (shape) => this.#add('body', shape),
  };

  /** @throws BindException */
  applyTo(request: OpenRequest, conversions: ConversionService): void {
    const errors: FieldError[] = [];
    const converted = Array.from(this.#shapes, ([part, shape]) => [
      part,
      fit(request[part], shape, part, { conversions, errors }),
    ]);
    if (errors.length > 0) throw new BindException(errors);
    Object.assign(request, Object.fromEntries(converted));
  }

  /** For one field, the later binder counts: a controller's own over an advice's. */
  #add(part: Part, shape: ValueShape): WebDataBinder {
    const earlier = this.#shapes.get(part);
    this.#shapes.set(part, isRecord(earlier) && isRecord(shape) ? { ...earlier, ...shape } : shape);
    return this.binder;
  }
}

function isRecord(value: unknown): value is Record<string, ValueShape> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

interface Fitting {
  readonly conversions: ConversionService;
  readonly errors: FieldError[];
}

/** The host's own objects stay as they are. */
function fit(value: unknown, shape: unknown, field: string, fitting: Fitting): unknown {
  if (value === undefined || value === null || fitting.errors.length >= MOST_ERRORS) return value;
  if (Array.isArray(shape) && shape.length === 1) {
    const items = [value].flat().map((item, index) => fit(item, shape[0], `${field}[${index}]`, fitting));
    const present = items.filter((item) => item !== undefined);
    return value === '' && present.length === 0 ? undefined : present;
  }
  if (typeof shape !== 'function' && !isRecord(shape))
    throw misuse(`The shape of ${field} is no type, function, list of one, or object.`);
  const refuse = (message: string): unknown => fitting.errors.push({ field, message });
  if (typeof shape === 'function') {
    const convert = converterFor(shape as Class, field, fitting.conversions);
    try {
      return convert(value);
    } catch (error) {
      // It is not the value that is at fault, and the message is not for the client.
      if (isServerFault(error)) throw error;
      return refuse(reasonOf(error));
    }
  }
  if (!isRecord(value)) return value === '' ? undefined : refuse('Expected an object.');
  const converted = Object.entries(shape)
    .filter(([name]) => Object.hasOwn(value, name))
    .map(([name, inner]) => [name, fit(value[name], inner, `${field}.${name}`, fitting)]);
  return { ...value, ...Object.fromEntries(converted) };
}

function converterFor(type: Class, field: string, conversions: ConversionService): (value: unknown) => unknown {
  if (type !== String && !conversions.canConvert(String, type)) {
    if (!isClass(type)) return type as unknown as (value: unknown) => unknown;
    throw misuse(`There is no converter from text to ${type.name}, for ${field}.`);
  }
  return (value) => {
    if (typeof value === 'object') throw new Error('Expected a single value.');
    if (type === Number && typeof value === 'number') return value;
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    if (type === String) return text;
    // A form sends its empty fields too.
    if (text === '') return undefined;
    const converted = conversions.convert(text, type);
    if (converted === Infinity || converted === -Infinity) throw new Error('Expected a finite number.');
    return converted;
  };
}

/** Unlike a function's, the prototype of a class, JavaScript's own too, cannot be replaced. */
function isClass(type: object): boolean {
  return Object.getOwnPropertyDescriptor(type, 'prototype')?.writable === false;
}

function reasonOf(error: unknown): string {
  if (error instanceof BeansError && error.problems[0]) return error.problems[0].message;
  return error instanceof Error ? error.message : 'It is not valid.';
}

function misuse(message: string): Error {
  return BeansError.of({
    code: 'bad-argument',
    message,
    hint: 'Give the binder String, Number, BigInt, Boolean, Date, URL, a function, or a class that the conversionService has a converter for.',
  });
}

import type { Producer } from '../../core/runtime/objects.js';

/** Makes values of one class, for the `converters` of a `ConversionServiceFactoryBean`. */
export interface Converter {
  readonly targetType: Producer;
  /** `String` if absent. */
  readonly sourceType?: Producer;
  /** Synchronous, and free of effects: it is also called to check a value before any bean is built. It throws to refuse. */
  convert(value: unknown): unknown;
}

/** The bean named `conversionService` is asked before the built-in conversions. */
export interface ConversionService {
  canConvert(sourceType: Producer, targetType: Producer): boolean;
  convert(value: unknown, targetType: Producer): unknown;
}

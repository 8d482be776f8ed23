import type { Source } from '../places/source.js';
import { refusal, type BeansError } from './beans-error.js';

/** Bounds on input and on waiting. */
export interface Limits {
  /** The size of one file, in bytes. Default 64 MiB. */
  fileSize: number;
  /** How deeply XML elements nest, and likewise the keys of YAML and JSON. Default 100. */
  xmlDepth: number;
  /** How deeply files import each other. Default 64. */
  importDepth: number;
  /** How deeply placeholders lead to placeholders. Default 64. */
  placeholderDepth: number;
  /** The length of one value once its entities or placeholders are expanded. Default 1 MiB. */
  valueSize: number;
  /** The length of one expression, in characters. Default 10,000. */
  expressionLength: number;
  /** How deeply the parts of an expression nest. Default 100. */
  expressionDepth: number;
  /** How long `close()` waits for any one callback, in milliseconds. Default 10,000. */
  closeTimeout: number;
  /** How long the whole of `close()` may take, in milliseconds. Default: no limit. */
  shutdownTimeout?: number;
}

export const DEFAULT_LIMITS: Readonly<Required<Limits>> = {
  fileSize: 64 * 1024 * 1024,
  xmlDepth: 100,
  importDepth: 64,
  placeholderDepth: 64,
  valueSize: 1024 * 1024,
  expressionLength: 10_000,
  expressionDepth: 100,
  closeTimeout: 10_000,
  shutdownTimeout: Infinity,
};

export function limitExceeded(
  limits: Limits,
  limit: Exclude<keyof Limits, `${string}Timeout`>,
  subject: string,
  source?: Source,
): BeansError {
  return refusal(
    'limit-exceeded',
    `${subject} goes past the limit '${limit}' (${limits[limit].toLocaleString('en')}).`,
    {
      source,
      hint: `If that is intended, raise limits.${limit} in the context's options.`,
    },
  );
}

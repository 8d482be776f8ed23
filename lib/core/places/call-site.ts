import { fileURLToPath } from 'node:url';
import type { Producer } from '../runtime/objects.js';
import type { Source } from './source.js';

const FRAME = /^\s*at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/;
/** The code that compilers and reflect-metadata put between a class and its decorators. */
const DECORATOR_HELPER =
  /\b(__\w*[dD]ecorate\w*|_ts_\w+|_apply_?[dD]ecs\w*)\b|node_modules[/\\](tslib|reflect-metadata|@swc|@babel)[/\\]/;
const UNKNOWN: Source = { file: '(code)', line: 1, column: 1 };

interface Trace {
  stack?: unknown;
}

function capture<T extends Trace>(trace: T, callee: Producer, frames: number): T {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', frames);
  Error.captureStackTrace(trace, callee);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return trace;
}

/**
 * Where `callee`, which is running now, was called from. The stack is only formatted if someone looks.
 * A decorator needs several `frames`, since a compiler's helper calls it.
 */
export function callSite(callee: Producer, frames = 1): Source {
  return capture(new CallSite(), callee, frames);
}

/** The file that is really running there. Under source maps, `callSite` names its source, which may not be deployed. */
export function callerFile(callee: Producer, frames = 1): string | undefined {
  const prepare: unknown = Reflect.get(Error, 'prepareStackTrace');
  Reflect.set(Error, 'prepareStackTrace', (_: unknown, sites: NodeJS.CallSite[]) =>
    sites.map((site) => site.getFileName()),
  );
  try {
    const { stack } = capture<Trace>({}, callee, frames);
    const file = Array.isArray(stack)
      ? (stack as (string | null)[]).find((name) => name && !DECORATOR_HELPER.test(name))
      : undefined;
    return file ? pathOf(file) : undefined;
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepare);
  }
}

/** Kept aside, since each definition from code has a CallSite and almost none is ever shown. */
const places = new WeakMap<CallSite, Source>();

class CallSite implements Source, Trace {
  declare readonly stack?: unknown;

  get file(): string {
    return this.toJSON().file;
  }

  get line(): number {
    return this.toJSON().line;
  }

  get column(): number {
    return this.toJSON().column;
  }

  toJSON(): Source {
    const place = places.get(this) ?? placeIn(String(this.stack).split('\n').slice(1));
    places.set(this, place);
    return place;
  }
}

function placeIn(frames: readonly string[]): Source {
  const frame = frames[frames.findLastIndex((candidate) => DECORATOR_HELPER.test(candidate)) + 1] ?? frames[0];
  const [, file, line, column] = FRAME.exec(frame ?? '') ?? [];
  return file === undefined ? UNKNOWN : { file: pathOf(file), line: Number(line), column: Number(column) };
}

function pathOf(file: string): string {
  return file.startsWith('file:') ? fileURLToPath(file) : file;
}

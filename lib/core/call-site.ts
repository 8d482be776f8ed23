import { fileURLToPath } from 'node:url';
import type { Producer } from './objects.js';
import type { Source } from './source.js';

const FRAME = /^\s*at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/;
const UNKNOWN: Source = { file: '(code)', line: 1, column: 1 };

/** Where `callee`, which is running now, was called from. The stack is only formatted if someone looks. */
export function callSite(callee: Producer): Source {
  const trace: { stack?: unknown } = {};
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', 1);
  Error.captureStackTrace(trace, callee);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return new CallSite(trace);
}

class CallSite implements Source {
  readonly #trace: { stack?: unknown };
  #place: Source | undefined;

  constructor(trace: { stack?: unknown }) {
    this.#trace = trace;
  }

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
    return (this.#place ??= parseFrame(String(this.#trace.stack).split('\n')[1] ?? '') ?? UNKNOWN);
  }
}

function parseFrame(frame: string): Source | undefined {
  const [, file, line, column] = FRAME.exec(frame) ?? [];
  if (file === undefined) return undefined;
  return { file: file.startsWith('file:') ? fileURLToPath(file) : file, line: Number(line), column: Number(column) };
}

import { sharedByCopies } from '../../core/runtime/copies.js';
import { isObject } from '../../core/runtime/objects.js';

/** The exit codes that a shell reports for a process that these signals have ended. */
const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
const DEADLINE_PASSED = 1;

type Signal = keyof typeof EXIT_CODES;

const SIGNALS = Object.keys(EXIT_CODES) as Signal[];

/**
 * For this long, a further signal is the same request. A terminal or a service manager signals the whole process group,
 * and `npm start` then passes its own signal on.
 */
const REPEAT_WINDOW_MS = 1000;

/** Closes one context, and tells whether that kept to its deadline. */
export type Shutdown = (signal: NodeJS.Signals) => Promise<boolean>;

/** One stop request, from its first signal until all contexts have closed. */
interface StopRequest {
  /** Not set if the program listens for the signal itself, and so decides itself when to exit. */
  exitCode: number | undefined;
  isRepeatDeliberate?: boolean;
  done?: Promise<void>;
}

/** Closes contexts on a signal. They share one listener, so that the process ends only when the last has closed. */
class ShutdownHook {
  readonly #shutdowns = new Set<Shutdown>();
  #request: StopRequest | undefined;

  add(shutdown: Shutdown): void {
    // In front, where it still sees the listeners that were added with `once`.
    if (this.#shutdowns.size === 0) for (const signal of SIGNALS) process.prependListener(signal, this.#onSignal);
    this.#shutdowns.add(shutdown);
  }

  remove(shutdown: Shutdown): void {
    if (this.#shutdowns.delete(shutdown) && this.#shutdowns.size === 0)
      for (const signal of SIGNALS) process.off(signal, this.#onSignal);
  }

  /** While the hook is on its way to ending the process: a promise that the exit will overtake. */
  pendingExit(): Promise<void> | undefined {
    return this.#request?.exitCode === undefined ? undefined : this.#request.done;
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    const isHandledElsewhere = process.listenerCount(signal) > 1 + signalExitListeners();
    const exitCode = isHandledElsewhere ? undefined : EXIT_CODES[signal as Signal];
    if (!this.#request) {
      const request: StopRequest = (this.#request = { exitCode });
      request.done = this.#serve(request, signal);
    } else if (this.#request.isRepeatDeliberate && exitCode !== undefined) process.exit(exitCode);
  };

  async #serve(request: StopRequest, signal: NodeJS.Signals): Promise<void> {
    // After a callback that has blocked the event loop, timers run before the signals that came meanwhile.
    setTimeout(() => setImmediate(() => (request.isRepeatDeliberate = true)), REPEAT_WINDOW_MS).unref();
    while (this.#shutdowns.size > 0) {
      for (const shutdown of [...this.#shutdowns].reverse()) {
        if (!(await shutdown(signal))) request.exitCode = DEADLINE_PASSED;
        this.remove(shutdown);
      }
    }
    this.#request = undefined;
    if (request.exitCode !== undefined) process.exit(request.exitCode);
  }
}

/**
 * The package signal-exit listens only to run its callbacks before the process ends, which it also does on
 * `process.exit`. While anyone else listens, it leaves the exit to them. Versions 3 and 4 each count their listeners.
 */
function signalExitListeners(): number {
  const countOf = (emitter: unknown): number =>
    isObject(emitter) && 'count' in emitter && typeof emitter.count === 'number' ? emitter.count : 0;
  return (
    countOf(Reflect.get(process, '__signal_exit_emitter__')) +
    countOf(Reflect.get(globalThis, Symbol.for('signal-exit emitter')))
  );
}

/** One for the process. Two installed copies would otherwise each leave the exit to the other. */
export function shutdownHook(): Pick<ShutdownHook, 'add' | 'remove' | 'pendingExit'> {
  return sharedByCopies('shutdownHook.1', () => new ShutdownHook());
}

import { once } from 'node:events';
import { now } from '../../beans/creation/tracking/timings.js';
import { partsOf } from '../../context/generic-application-context.js';
import { shutdownHook } from '../../context/lifecycle/shutdown-hook.js';
import { refusal } from '../../core/errors/beans-error.js';
import { plural } from '../../core/text/words.js';
import { contextFor, type ApplicationFlags } from '../examination/application.js';
import { EXIT } from '../output/exit-codes.js';
import { standardError } from '../output/terminal.js';
import { describeWaits, showProgress } from '../run/progress.js';
import { printTimings } from '../run/timings.js';

export interface RunFlags extends ApplicationFlags {
  readonly timings?: boolean;
  readonly parallel?: boolean;
}

/** Runs until a signal comes, or until the beans have nothing left to do. */
export async function run(files: readonly string[], flags: RunFlags): Promise<number> {
  const begun = now();
  const context = await contextFor(files, flags, flags.parallel ? { parallelInit: true } : {});
  const { container, runner } = partsOf(context);
  const signalled = nextSignal();
  const stopProgress = showProgress(container, begun);
  try {
    const starting = flags.boot
      ? (await import('../../boot/application.js')).startApplication(context)
      : context.refresh();
    const started = starting.then(() => 'started' as const);
    const outcome = await Promise.race([started, signalled, idle()]).finally(stopProgress);
    if (outcome === 'idle') {
      const message = `The start cannot finish: nothing is left that could end the wait for ${describeWaits(container) ?? 'a post-processor'}.`;
      throw refusal('creation-failed', message, { hint: 'A promise that it gave is never settled.' });
    }
    if (outcome === 'started') {
      const timings = context.getBeanTimings();
      standardError.line(`Started ${plural(timings.length, 'bean')} in ${Math.round(now() - begun)} ms.`);
      if (flags.timings) printTimings(timings, container.dependencies);
    }
    const end = outcome === 'started' ? await Promise.race([signalled, idle()]) : outcome;
    if (end !== 'idle') standardError.line(`Shutting down on ${end}.`);
  } catch (error) {
    await context.close();
    throw error;
  }
  return (await runner.closeInTime()) ? Number(process.exitCode ?? EXIT.fine) : EXIT.problems;
}

/** The hook tells a repeated signal from an impatient one. It is never given an answer, since the command exits by itself. */
function nextSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => shutdownHook().add((signal) => new Promise(() => resolve(signal))));
}

/** Node has run out of work. Others who hear of that, such as the import of a module that is stuck, get a turn first. */
async function idle(): Promise<'idle'> {
  await once(process, 'beforeExit');
  await new Promise((resolve) => setImmediate(resolve));
  await once(process, 'beforeExit');
  return 'idle';
}

import { BeansError } from '../index.js';
import { parseCron } from './cron.js';
import { millisecondsOf, type Duration } from './durations.js';

/** When a task runs: by one of `cron`, `fixedRate` and `fixedDelay`. An `initialDelay` alone has it run once. */
export interface Schedule {
  /** Second, minute, hour, day, month and weekday. `'-'` turns the task off. */
  readonly cron?: string;
  readonly zone?: string;
  /** From one start to the next. */
  readonly fixedRate?: Duration;
  /** From one end to the next start. */
  readonly fixedDelay?: Duration;
  readonly initialDelay?: Duration;
}

export interface Trigger {
  /** When the next run is due, if ever. `previous` is when the last one was. Times are those of `Date.now()`. */
  next(now: number, previous: number | undefined): number | undefined;
  /** Whether its times are those of the calendar, and so move when the clock is set. */
  readonly followsClock?: boolean;
}

const fault = (message: string, hint?: string): Error => BeansError.of({ code: 'bad-schedule', message, hint });

/** @throws BeansError without a place */
export function triggerOf(schedule: Schedule): Trigger {
  const { cron, zone, fixedRate, fixedDelay, initialDelay } = withoutBlanks(schedule);
  const ways = [cron, fixedRate, fixedDelay].filter((way) => way !== undefined).length;
  if (ways > 1 || (ways === 0 && initialDelay === undefined))
    throw fault('It needs exactly one of a cron expression, a fixed rate and a fixed delay.');
  if (cron !== undefined) {
    if (initialDelay !== undefined) throw fault('A cron expression takes no initial delay.');
    return cronTrigger(cron.trim(), zone?.trim());
  }
  if (zone !== undefined) throw fault('Only a cron expression has a zone.');
  const first = millisecondsOf(initialDelay ?? 0, 'initial delay');
  const period = fixedRate ?? fixedDelay;
  if (period === undefined) return { next: (now, previous) => (previous === undefined ? now + first : undefined) };
  const interval = millisecondsOf(period, fixedRate === undefined ? 'fixed delay' : 'fixed rate');
  if (interval === 0) throw fault('Its period is zero.');
  return {
    next(now, previous) {
      if (previous === undefined) return now + first;
      if (fixedRate === undefined) return now + interval;
      // After an overrun the next run is due at once, but the missed ones are not made up for.
      return Math.min(now + interval, Math.max(now, previous + interval));
    },
  };
}

/** An attribute that is left out, or whose placeholder gave nothing. */
function withoutBlanks(schedule: Schedule): Schedule {
  return Object.fromEntries(
    Object.entries(schedule).filter(([, value]) => typeof value !== 'string' || value.trim() !== ''),
  );
}

function cronTrigger(expression: string, timezone: string | undefined): Trigger {
  if (expression === '-') return { next: () => undefined };
  const timeAfter = parseCron(expression, timezone);
  return {
    followsClock: true,
    next: (now, previous = now) => timeAfter(new Date(Math.max(now, previous)))?.getTime(),
  };
}

import { Cron } from 'croner';
import { BeansError } from '../index.js';
import { withRangesListed } from './cron-fields.js';
import { timeZoneOf } from './time-zones.js';

/** The first time after another that an expression names. */
type NextTime = (after: Date) => Date | null;

/** The six-field forms of Spring's macros. croner's own have five. */
const MACROS = new Map([
  ['@yearly', '0 0 0 1 1 *'],
  ['@annually', '0 0 0 1 1 *'],
  ['@monthly', '0 0 0 1 * *'],
  ['@weekly', '0 0 0 * * 0'],
  ['@daily', '0 0 0 * * *'],
  ['@midnight', '0 0 0 * * *'],
  ['@hourly', '0 0 * * * *'],
]);

const fault = (message: string, hint?: string): Error => BeansError.of({ code: 'bad-schedule', message, hint });

/**
 * Reads one of Spring's cron expressions with croner.
 * @throws BeansError without a place
 */
export function parseCron(expression: string, zoneId: string | undefined): NextTime {
  const pattern = MACROS.get(expression.toLowerCase()) ?? expression;
  // croner would take text with a colon for a date.
  if (pattern.split(/\s+/).length !== 6 || pattern.includes(':')) {
    throw fault(
      `'${expression}' is not a cron expression of six fields.`,
      "They are second, minute, hour, day, month and weekday: '0 30 9 * * MON-FRI'.",
    );
  }
  const zone = timeZoneOf(zoneId);
  let next: NextTime;
  try {
    next = shifted(nextTimeOf(withRangesListed(pattern.split(/\s+/)), zone.name), zone.offset);
  } catch (error) {
    throw fault(`'${expression}' is not a cron expression: ${(error as Error).message.replace(/^CronPattern: /, '')}`);
  }
  if (!next(new Date())) throw fault(`The cron expression '${expression}' names a day that never comes.`);
  return next;
}

function nextTimeOf(fields: readonly string[], timezone: string | undefined): NextTime {
  const [second, minute, hour, day = '', month, weekday] = fields;
  const on = (days: string): NextTime => {
    // Spring wants both the day and the weekday to match.
    const options = { timezone, domAndDow: true, sloppyRanges: true };
    const cron = new Cron([second, minute, hour, days, month, weekday].join(' '), options);
    return (after) => cron.nextRun(after);
  };
  const alternatives: NextTime[] = [];
  const otherDays: string[] = [];
  for (const item of day.split(',')) {
    const offset = Number(/^L-([1-9]|[12]\d|30)$/i.exec(item)?.[1] ?? 0);
    if (offset === 0) otherDays.push(item);
    else alternatives.push(beforeLastDay(offset, on(`${Math.max(1, 28 - offset)}-${31 - offset}`), timezone));
  }
  if (otherDays.length > 0) alternatives.push(on(otherDays.join(',')));
  return (after) =>
    alternatives.flatMap((next) => next(after) ?? []).sort((a, b) => a.getTime() - b.getTime())[0] ?? null;
}

/** The same times on a clock that is `offset` milliseconds ahead. */
function shifted(next: NextTime, offset: number): NextTime {
  return (after) => {
    const time = next(new Date(after.getTime() + offset));
    return time && new Date(time.getTime() - offset);
  };
}

/** croner has no `L-3`. It gives the days that may be meant, and the length of the month picks one. */
function beforeLastDay(offset: number, nextCandidate: NextTime, timezone: string | undefined): NextTime {
  const midnight = new Cron('0 0 0 * * *', { timezone });
  const calendar = new Intl.DateTimeFormat('en-US', { timeZone: timezone });
  const isTheDay = (time: Date): boolean => {
    const parts = calendar.formatToParts(time);
    const part = (name: string): number => Number(parts.find(({ type }) => type === name)?.value);
    return part('day') + offset === new Date(Date.UTC(part('year'), part('month'), 0)).getUTCDate();
  };
  return (after) => {
    let time = nextCandidate(after);
    while (time && !isTheDay(time)) {
      const nextDay = midnight.nextRun(time);
      time = nextDay && nextCandidate(new Date(nextDay.getTime() - 1000));
    }
    return time;
  };
}

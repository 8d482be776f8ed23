import { Cron } from 'croner';
import { BeansError } from '../index.js';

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
export function parseCron(expression: string, timezone: string | undefined): NextTime {
  const pattern = MACROS.get(expression.toLowerCase()) ?? expression;
  // croner would take text with a colon for a date.
  if (pattern.split(/\s+/).length !== 6 || pattern.includes(':')) {
    throw fault(
      `'${expression}' is not a cron expression of six fields.`,
      "They are second, minute, hour, day, month and weekday: '0 30 9 * * MON-FRI'.",
    );
  }
  try {
    new Intl.DateTimeFormat('en', { timeZone: timezone });
  } catch {
    throw fault(`There is no time zone '${timezone}'.`, "Write it as in 'Europe/Zurich' or 'UTC'.");
  }
  let next: NextTime;
  try {
    next = nextTimeOf(pattern.split(/\s+/), timezone);
  } catch (error) {
    throw fault(`'${expression}' is not a cron expression: ${(error as Error).message.replace(/^CronPattern: /, '')}`);
  }
  if (!next(new Date())) throw fault(`The cron expression '${expression}' names a day that never comes.`);
  return next;
}

function nextTimeOf(fields: readonly string[], timezone: string | undefined): NextTime {
  const [second, minute, hour, day = '', month, weekday = ''] = fields;
  // For `*` Spring counts the weekdays from Monday, and croner from Sunday. At the start of a range, 7 is Sunday too.
  const weekdays = weekday.replace(/(?<=^|,)\*\//g, '1-7/').replace(/(?<=^|,)7-/g, '0-');
  const on = (days: string): NextTime => {
    // Spring wants both the day and the weekday to match, and reads `0/15` as every 15 from 0.
    const options = { timezone, domAndDow: true, sloppyRanges: true };
    const cron = new Cron([second, minute, hour, days, month, weekdays].join(' '), options);
    return (after) => cron.nextRun(after);
  };
  const offset = Number(/^L-([1-9]|[12]\d|30)$/i.exec(day)?.[1] ?? 0);
  return offset === 0 ? on(day) : beforeLastDay(offset, on(`${Math.max(1, 28 - offset)}-${31 - offset}`), timezone);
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

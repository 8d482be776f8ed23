import { refusal } from '../../core/errors/beans-error.js';

// Java's date styles and patterns, by way of Intl. Errors have no place.

export function formatDate(date: Date, part: 'date' | 'time' | 'both', style: string, locale: Intl.Locale): string {
  if (Number.isNaN(date.getTime())) throw refusal('bad-argument', 'An argument is an invalid Date.');
  if (style === 'short' || style === 'medium' || style === 'long' || style === 'full') {
    const options = {
      dateStyle: part === 'time' ? undefined : style,
      timeStyle: part === 'date' ? undefined : style,
    } as const;
    return new Intl.DateTimeFormat(locale.baseName, options).format(date);
  }
  const runs = style.match(/'(?:[^']|'')*'?|([a-zA-Z])\1*|[^'a-zA-Z]+/g) ?? [];
  const isAlone = runs.filter((run) => /^[a-zA-Z]/.test(run)).length === 1;
  return runs.map((run) => (/^[a-zA-Z]/.test(run) ? dateField(date, run, locale, isAlone) : literalOf(run))).join('');
}

/** Two apostrophes give one, also inside of quotes. */
function literalOf(run: string): string {
  if (run.split("'").length % 2 === 0)
    throw refusal('bad-message', 'A quote in a date pattern is never closed.', {
      hint: 'For an apostrophe, write two.',
    });
  return run.replace(/''|'/g, (quotes) => (quotes.length === 2 ? "'" : ''));
}

/** One run of letters in a pattern such as `EEE, d MMMM yyyy HH:mm`. `isAlone` says that the pattern has no other. */
function dateField(date: Date, run: string, locale: Intl.Locale, isAlone: boolean): string {
  const width = run.length > 3 ? 'long' : 'short';
  const formatter = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat(locale.baseName, { calendar: 'gregory', ...options });
  const named = (type: string, options: Intl.DateTimeFormatOptions): string =>
    formatter(options)
      .formatToParts(date)
      .find((part) => part.type === type)?.value ?? '';

  if (/^(MMM|LLL)/.test(run)) {
    // Many languages inflect a month's name in a date. Some write a number there, and the name only by itself.
    const inDate = isAlone || run.startsWith('L') ? '' : named('month', { day: 'numeric', month: width });
    return /\p{L}/u.test(inDate) ? inDate : formatter({ month: width }).format(date);
  }
  if (run.startsWith('E')) return named('weekday', { weekday: width, day: 'numeric', month: width });
  if (run.startsWith('a')) return named('dayPeriod', { hour: 'numeric', hour12: true });
  if (run.startsWith('z')) return named('timeZoneName', { timeZoneName: width });
  if (/^(Z+|X{1,3})$/.test(run)) return offsetOf(date, run);

  const number = {
    y: run.length === 2 ? date.getFullYear() % 100 : date.getFullYear(),
    M: date.getMonth() + 1,
    L: date.getMonth() + 1,
    d: date.getDate(),
    u: date.getDay() || 7,
    H: date.getHours(),
    k: date.getHours() || 24,
    K: date.getHours() % 12,
    h: date.getHours() % 12 || 12,
    m: date.getMinutes(),
    s: date.getSeconds(),
    S: date.getMilliseconds(),
  }[run.charAt(0)];
  if (number === undefined)
    throw refusal('bad-message', `'${run}' is not a field of a date.`, {
      hint: 'The letters are y M L d E u H k K h m s S a z Z X.',
    });
  return new Intl.NumberFormat(locale.baseName, {
    minimumIntegerDigits: Math.min(run.length, 21),
    useGrouping: false,
  }).format(number);
}

/** `Z` gives `+0100`. `X`, `XX` and `XXX` give `+01`, `+0100` and `+01:00`, or `Z` for UTC. */
function offsetOf(date: Date, run: string): string {
  const offset = -date.getTimezoneOffset();
  if (offset === 0 && run.startsWith('X')) return 'Z';
  const [hours, minutes] = [Math.trunc(Math.abs(offset) / 60), Math.abs(offset) % 60].map((part) =>
    String(part).padStart(2, '0'),
  );
  return `${offset < 0 ? '-' : '+'}${hours}${run === 'XXX' ? ':' : ''}${run === 'X' ? '' : minutes}`;
}

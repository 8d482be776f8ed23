// Java's number and date styles, by way of Intl. Errors have no place.
import { refusal } from '../../core/errors/beans-error.js';

/** Intl formats a currency but does not say which a country has. Others are written as `{0,number,currency,SEK}`. */
const CURRENCIES = 'US:USD GB:GBP CH:CHF LI:CHF JP:JPY CN:CNY IN:INR CA:CAD AU:AUD BR:BRL';
const EURO_AREA = 'AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK';

export function formatNumber(value: number | bigint, style: string, locale: Intl.Locale): string {
  const format = (options: Intl.NumberFormatOptions): string =>
    new Intl.NumberFormat(locale.baseName, { roundingMode: 'halfEven', ...options }).format(value);
  if (style === '') return format({});
  if (style === 'integer') return format({ maximumFractionDigits: 0 });
  if (style === 'percent') return format({ style: 'percent' });
  const [isCurrency, code] = /^currency(?:\s*,\s*([A-Z]{3}))?$/.exec(style) ?? [];
  if (isCurrency) return format({ style: 'currency', currency: code ?? currencyOf(locale) });

  const [, before = '', whole, fraction = '', after = ''] =
    /^([^#0%‰¤;]*)([#0][#0,]{0,20})(?:\.([#0]{0,20}))?(%|[^#0%‰¤;E]*)$/.exec(style) ?? [];
  if (whole === undefined) {
    throw refusal('bad-message', `'${style}' is not a number style.`, {
      hint: 'Use integer, percent, currency, or a pattern such as #,##0.00',
    });
  }
  const zeros = (digits: string): number => digits.split('0').length - 1;
  const digits = {
    minimumIntegerDigits: Math.max(1, zeros(whole)),
    minimumFractionDigits: zeros(fraction),
    maximumFractionDigits: fraction.length,
  };
  const number = format({ ...digits, useGrouping: whole.includes(','), style: after === '%' ? 'percent' : 'decimal' });
  return `${before}${number}${after === '%' ? '' : after}`.replaceAll("'", '');
}

function currencyOf(locale: Intl.Locale): string {
  const { region = '??' } = locale.maximize();
  const code = EURO_AREA.includes(region) ? 'EUR' : new RegExp(`${region}:(\\w+)`).exec(CURRENCIES)?.[1];
  if (code !== undefined) return code;
  throw refusal('bad-message', `The currency of '${locale.baseName}' is not known.`, {
    hint: 'Name it: {0,number,currency,SEK}',
  });
}

export function formatDate(date: Date, part: 'date' | 'time' | 'both', style: string, locale: Intl.Locale): string {
  if (Number.isNaN(date.getTime())) throw refusal('bad-argument', 'An argument is an invalid Date.');
  if (style === 'short' || style === 'medium' || style === 'long' || style === 'full') {
    const options = {
      dateStyle: part === 'time' ? undefined : style,
      timeStyle: part === 'date' ? undefined : style,
    } as const;
    return new Intl.DateTimeFormat(locale.baseName, options).format(date);
  }
  return style.replace(/'([^']*)'|([a-zA-Z])\2*/g, (run, literal?: string) =>
    literal === undefined ? dateField(date, run, locale) : literal || "'",
  );
}

/** One run of letters in a pattern such as `EEE, d MMMM yyyy HH:mm`. */
function dateField(date: Date, run: string, locale: Intl.Locale): string {
  const width = run.length > 3 ? 'long' : 'short';
  const named = (type: string, options: Intl.DateTimeFormatOptions): string =>
    new Intl.DateTimeFormat(locale.baseName, options).formatToParts(date).find((part) => part.type === type)?.value ??
    '';
  if (run.startsWith('MMM')) return named('month', { month: width });
  if (run.startsWith('E')) return named('weekday', { weekday: width });
  if (run.startsWith('a')) return named('dayPeriod', { hour: 'numeric', hour12: true });
  if (run.startsWith('z')) return named('timeZoneName', { timeZoneName: width });
  const number = {
    y: run.length === 2 ? date.getFullYear() % 100 : date.getFullYear(),
    M: date.getMonth() + 1,
    d: date.getDate(),
    H: date.getHours(),
    h: date.getHours() % 12 || 12,
    m: date.getMinutes(),
    s: date.getSeconds(),
    S: date.getMilliseconds(),
  }[run.charAt(0)];
  if (number === undefined)
    throw refusal('bad-message', `'${run}' is not a field of a date.`, {
      hint: 'The letters are y M d E H h m s S a z.',
    });
  return String(number).padStart(run.length, '0');
}

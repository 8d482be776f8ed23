// Java's number styles and patterns, by way of Intl. Errors have no place.
import { refusal } from '../../core/errors/beans-error.js';

/** Intl formats a currency but does not say which a country has. Others are written as `{0,number,currency,SEK}`. */
const CURRENCIES = 'US:USD GB:GBP CH:CHF LI:CHF JP:JPY CN:CNY IN:INR CA:CAD AU:AUD BR:BRL';
const EURO_AREA = 'AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK';

const AFFIX = String.raw`((?:'[^']*'|[^#0,.;'])*)`;
const SUBPATTERN = String.raw`${AFFIX}([#,]*[0,]*)(?:(\.)(0*)(#*))?${AFFIX}`;
const PATTERN = new RegExp(`^${SUBPATTERN}(?:;${SUBPATTERN})?$`);

export function formatNumber(value: number | bigint, style: string, locale: Intl.Locale): string {
  const format = (options: Intl.NumberFormatOptions, scale = 1): string => {
    const formatter = new Intl.NumberFormat(locale.baseName, {
      roundingMode: 'halfEven',
      useGrouping: true,
      ...options,
    });
    return formatter.format(
      scale === 1 ? unambiguous(value, formatter.resolvedOptions().maximumFractionDigits) : value,
    );
  };
  const keyword = style.toLowerCase();
  if (keyword === '') return format({});
  if (keyword === 'integer') return format({ maximumFractionDigits: 0 });
  if (keyword === 'percent') return format({ style: 'percent' }, 100);
  const [isCurrency, code] = /^currency(?:\s*,\s*([A-Z]{3}))?$/i.exec(style) ?? [];
  if (isCurrency) return format({ style: 'currency', currency: code ?? currencyOf(locale) });
  return formatByPattern(value, style, locale);
}

/** Intl rounds 2.675 as if it were a tie. Java knows that the number lies just below, so Intl is given all its digits. */
function unambiguous(value: number | bigint, fractionDigits = 0): number | bigint | Intl.StringNumericLiteral {
  const fraction = String(value).split('.')[1] ?? '';
  const isTie = typeof value === 'number' && fraction.length === fractionDigits + 1 && fraction.endsWith('5');
  return isTie ? (value.toFixed(100) as Intl.StringNumericLiteral) : value;
}

/** A pattern of Java's DecimalFormat, such as `#,##0.00;(#)`. */
function formatByPattern(given: number | bigint, pattern: string, locale: Intl.Locale): string {
  const [
    ,
    prefix = '',
    whole = '',
    point,
    zeros = '',
    hashes = '',
    suffix = '',
    minusPrefix,
    ,
    ,
    ,
    ,
    minusSuffix = '',
  ] = PATTERN.exec(pattern) ?? [];
  const signs = (prefix + suffix).replace(/'[^']*'/g, '');
  if (
    whole + zeros + hashes === '' ||
    whole.endsWith(',') ||
    signs.includes('¤') ||
    zeros.length + hashes.length > 20
  ) {
    throw refusal('bad-message', `'${pattern}' is not a number style.`, {
      hint: 'Use integer, percent, currency, or a pattern such as #,##0.00',
    });
  }

  const scale = signs.includes('%') ? 100 : signs.includes('‰') ? 1000 : 1;
  const value = typeof given === 'bigint' ? given * BigInt(scale) : given * scale;
  // Java reads `#.##` as `#0.##`, and `.##` as `.0#`.
  const hasZero = (whole + zeros).includes('0') || point === undefined;
  const leastWhole = hasZero ? whole.split('0').length - 1 : Math.min(whole.length, 1);
  const maximumFractionDigits = zeros.length + hashes.length;
  const minimumFractionDigits = hasZero || whole !== '' ? zeros.length : 1;

  const options = {
    roundingMode: 'halfEven',
    useGrouping: false,
    minimumFractionDigits,
    maximumFractionDigits,
  } as const;
  const parts = new Intl.NumberFormat(locale.baseName, options).formatToParts(
    unambiguous(value, maximumFractionDigits),
  );
  const text = (...types: string[]): string =>
    parts.flatMap((part) => (types.includes(part.type) ? part.value : [])).join('');
  if (text('nan') !== '') return text('nan');

  const symbols = new Intl.NumberFormat(locale.baseName, { useGrouping: true }).formatToParts(-1000);
  const symbol = (type: string): string => symbols.find((part) => part.type === type)?.value ?? '';
  const zero = new Intl.NumberFormat(locale.baseName).format(0);
  const fraction = text('decimal', 'fraction');
  const integer =
    text('integer') === zero && leastWhole === 0 && fraction !== '' ? '' : text('integer').padStart(leastWhole, zero);
  const size = whole.includes(',') ? whole.length - whole.lastIndexOf(',') - 1 : 0;
  const grouped = size > 0 ? integer.replace(new RegExp(`(?<=.)(?=(?:.{${size}})+$)`, 'gu'), symbol('group')) : integer;

  const hasOwnMinus = minusPrefix !== undefined && (minusPrefix !== prefix || minusSuffix !== suffix);
  const [before, after] =
    text('minusSign') === '' ? [prefix, suffix] : hasOwnMinus ? [minusPrefix, minusSuffix] : [`-${prefix}`, suffix];
  const affix = (written: string): string =>
    written.replace(/''|'((?:[^']|'')*)'|-/g, (match, quoted?: string) =>
      match === '-' ? symbol('minusSign') : (quoted?.replaceAll("''", "'") ?? "'"),
    );
  return affix(before) + (text('infinity') || grouped + fraction) + affix(after);
}

function currencyOf(locale: Intl.Locale): string {
  const { region = '??' } = locale.maximize();
  const code = EURO_AREA.includes(region) ? 'EUR' : new RegExp(`${region}:(\\w+)`).exec(CURRENCIES)?.[1];
  if (code !== undefined) return code;
  throw refusal('bad-message', `The currency of '${locale.baseName}' is not known.`, {
    hint: 'Name it: {0,number,currency,SEK}',
  });
}

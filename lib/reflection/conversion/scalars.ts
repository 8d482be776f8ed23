/** Says why a value does not fit a type. Whoever catches it knows the value, the target and the place. */
export class Misfit extends Error {
  constructor(
    readonly expected: string,
    readonly hint?: string,
    cause?: unknown,
  ) {
    super(`Expected ${expected}.`, { cause });
  }
}

const INTEGER = /^([+-]?)(?:(\d+)|(?:0x|#)([\da-f]+))$/i;
const DECIMAL = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|Infinity)$/;

const TRUE = /^(true|yes|on|1)$/i;
const FALSE = /^(false|no|off|0)$/i;

/** As in Spring, white space may stand anywhere in a number: `12 000`. */
function compact(text: string): string {
  return text.replace(/\s/g, '');
}

function readInteger(text: string): bigint | undefined {
  const [, sign, decimal, hex] = INTEGER.exec(compact(text)) ?? [];
  if (sign === undefined) return undefined;
  const magnitude = BigInt(decimal ?? `0x${hex}`);
  return sign === '-' ? -magnitude : magnitude;
}

function exactly(integer: bigint): number {
  if (Number.isSafeInteger(Number(integer))) return Number(integer);
  throw new Misfit(
    'an integer that a JavaScript number holds exactly',
    'Make the target a bigint, or keep it as text.',
  );
}

export function parseBigInt(text: string): bigint {
  const integer = readInteger(text);
  if (integer === undefined) throw new Misfit('an integer');
  return integer;
}

export function parseInteger(text: string, bits: number): number {
  const integer = parseBigInt(text);
  if (BigInt.asIntN(bits, integer) !== integer) throw new Misfit(`an integer of ${bits} bits`);
  return exactly(integer);
}

export function parseNumber(text: string): number {
  const integer = readInteger(text);
  if (integer !== undefined) return exactly(integer);
  if (DECIMAL.test(compact(text))) return Number(compact(text));
  const hint = text.includes(',') ? 'Write a point for decimals, and no mark between thousands: 1234.5' : undefined;
  throw new Misfit('a number', hint);
}

/** Java's `double`, which allows rounding, `NaN` and a suffix. Without a stated type, `30d` is more likely 30 days. */
export function parseDecimal(text: string): number {
  const bare = compact(text).replace(/^([+-]?[\d.][\d.eE+-]*)[dfDF]$/, '$1');
  return bare === 'NaN' || DECIMAL.test(bare) ? Number(bare) : parseNumber(text);
}

/** Whether the text is `true` or `false`. As text, both count as true in JavaScript. */
export function isBooleanText(text: string): boolean {
  return /^\s*(true|false)\s*$/i.test(text);
}

export function parseBoolean(text: string): boolean {
  if (TRUE.test(text.trim())) return true;
  if (FALSE.test(text.trim())) return false;
  throw new Misfit('a boolean', 'Write true or false. Also understood: yes, no, on, off, 1, 0.');
}

export function parseCharacter(text: string): string {
  if (/^\\u[\da-f]{4}$/i.test(text)) return String.fromCharCode(parseInt(text.slice(2), 16));
  if (!/^.$/su.test(text)) throw new Misfit('a single character');
  return text;
}

const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** ISO 8601 only, because `01/02/2026` is another day in each country. Without a zone it is UTC on every machine. */
export function parseDate(text: string): Date {
  const [, year, month, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text.trim()) ?? [];
  const calendarDay = `${year}-${month}-${day}`;
  const offset = zone
    .toUpperCase()
    .replace(/^([+-]\d\d):?(\d\d)?$/, (_, hours: string, minutes = '00') => `${hours}:${minutes}`);
  const date = new Date(`${calendarDay}T${time.replace(',', '.')}${offset}`);
  // `Date` would roll 30 February over into March.
  if (!Number.isNaN(date.getTime()) && new Date(calendarDay).toISOString().startsWith(calendarDay)) return date;
  const ambiguous = /^\s*\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}/.test(text);
  const form = 'Write it as in ISO 8601: 2026-02-01, or 2026-02-01T09:30:00Z.';
  throw new Misfit(
    'a date',
    ambiguous ? `That is ambiguous: countries differ on whether the day comes first. ${form}` : form,
  );
}

export function parseUrl(text: string): URL {
  if (!URL.canParse(text.trim())) throw new Misfit('a URL', 'A URL starts with its scheme, as in https://example.org.');
  return new URL(text.trim());
}

/** A bare pattern, or a literal with flags, as in `/^a+$/i`. */
export function parseRegExp(text: string): RegExp {
  const [, pattern = text, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(text) ?? [];
  try {
    return new RegExp(pattern, flags);
  } catch (error) {
    throw new Misfit('a regular expression', `${(error as Error).message.split(': ').at(-1)}.`);
  }
}

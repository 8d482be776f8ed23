interface Field {
  readonly first: number;
  readonly last: number;
  /** The names of the values, from the first. */
  readonly names?: readonly string[];
  /** Whether 0 stands for the last value too. */
  readonly wraps?: boolean;
}

/** Second, minute, hour, day, month and weekday. Spring's week goes from Monday to Sunday, and croner's from Sunday. */
const FIELDS: readonly Field[] = [
  { first: 0, last: 59 },
  { first: 0, last: 59 },
  { first: 0, last: 23 },
  { first: 1, last: 31 },
  { first: 1, last: 12, names: 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ') },
  { first: 1, last: 7, names: 'MON TUE WED THU FRI SAT SUN'.split(' '), wraps: true },
];

const RANGE = /^(?:\*|(\d+|[a-z]{3})(?:-(\d+|[a-z]{3}))?)(?:\/(\d+))?(#\w|L)?$/i;

/**
 * Turns the ranges and steps of an expression into lists of the values that Spring takes them for, since croner counts
 * some differently and refuses others. All else, such as `L` and any mistake, is left for croner.
 */
export function withRangesListed(texts: readonly string[]): string[] {
  return FIELDS.map((field, index) =>
    (texts[index] ?? '')
      .split(',')
      .flatMap((item) => valuesOf(item, field) ?? item)
      .join(','),
  );
}

function valuesOf(item: string, field: Field): string[] | undefined {
  const [, from, to, step, weekOfMonth = ''] = RANGE.exec(item) ?? [];
  if (to === undefined && step === undefined) return undefined;
  let start = from === undefined ? field.first : numberOf(from, field);
  const end = to === undefined ? field.last : numberOf(to, field);
  // Sunday comes first in `SUN-FRI`, and last in `SUN/2`.
  if (field.wraps && to !== undefined && start === field.last) start = 0;
  const stride = Number(step ?? 1);
  const isValid = start >= (field.wraps ? 0 : field.first) && start <= end && end <= field.last && stride > 0;
  if (!isValid) return undefined;
  const values: string[] = [];
  for (let value = start; value <= end; value += stride) values.push(`${value}${weekOfMonth}`);
  return values;
}

function numberOf(text: string, { first, names = [] }: Field): number {
  if (/^\d+$/.test(text)) return Number(text);
  const index = names.indexOf(text.toUpperCase());
  return index < 0 ? NaN : first + index;
}

import { BeansError } from '../index.js';

/** Milliseconds, or text such as `'500'`, `'5s'` and `'PT5S'`. */
export type Duration = number | string;

const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const SIMPLE = /^(\d+(?:\.\d+)?)\s*(ms|s|m|h|d)?$/;
const ISO = /^P(?=.*\d)(?:(?<d>\d+)D)?(?:T(?:(?<h>\d+)H)?(?:(?<m>\d+)M)?(?:(?<s>\d+(?:\.\d+)?)S)?)?$/i;

/** `what` names the setting in messages. */
export function millisecondsOf(duration: Duration, what: string): number {
  if (typeof duration === 'number' && duration >= 0 && Number.isFinite(duration)) return duration;
  const text = String(duration).trim();
  const [, amount, unit = 'ms'] = SIMPLE.exec(text) ?? [];
  const parts: Partial<Record<string, string>> | undefined =
    amount === undefined ? ISO.exec(text)?.groups : { [unit]: amount };
  if (parts)
    return Object.entries(parts).reduce((sum, [name, count = '0']) => sum + Number(count) * (UNITS[name] ?? 0), 0);
  throw BeansError.of({
    code: 'bad-schedule',
    message: `Its ${what} is '${text}', which is no duration.`,
    hint: "Write milliseconds, or as in '5s', '2h' and 'PT5M'.",
  });
}

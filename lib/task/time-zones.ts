import { BeansError } from '../index.js';

/** A zone whose clock is `offset` milliseconds ahead of that of a named one. Without a name, that is the machine's. */
export interface TimeZone {
  readonly name: string | undefined;
  readonly offset: number;
}

/** As Java writes offsets: `GMT+8`, `GMT-5:30`, `UTC+0530`, `+05:30:15`. */
const OFFSET = /^(?:GMT|UTC?)?([+-])(?:(\d\d?)(?::?([0-5]\d))?|(\d\d):?([0-5]\d):?([0-5]\d))$/;

/** @throws BeansError without a place */
export function timeZoneOf(id: string | undefined): TimeZone {
  const offset = id === undefined ? undefined : offsetOf(id);
  if (offset !== undefined) return { name: 'UTC', offset };
  try {
    new Intl.DateTimeFormat('en', { timeZone: id });
  } catch {
    const hint = "Write it as in 'Europe/Zurich', 'UTC' or 'GMT+05:30'.";
    throw BeansError.of({ code: 'bad-schedule', message: `There is no time zone '${id}'.`, hint });
  }
  return { name: id, offset: 0 };
}

function offsetOf(id: string): number | undefined {
  if (id === 'Z' || id === 'UT') return 0;
  const [, sign, ...parts] = OFFSET.exec(id) ?? [];
  const [hours = NaN, minutes = 0, seconds = 0] = parts.filter(Boolean).map(Number);
  return hours < 24 ? (sign === '-' ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds) : undefined;
}

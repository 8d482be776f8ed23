import { refusal } from '../../core/errors/beans-error.js';
import { formatDate } from './date-formats.js';
import { formatNumber } from './number-formats.js';

/** Fills a pattern in the syntax of Java's MessageFormat. Arguments are data: nothing in them is read as a pattern. Its errors have no place. */
export function formatMessage(pattern: string, args: readonly unknown[], locale: Intl.Locale): string {
  let result = '';
  let quoted = false;
  for (let index = 0; index < pattern.length; index++) {
    const character = pattern.charAt(index);
    if (character === "'" && pattern[index + 1] === "'") result += pattern.charAt(index++);
    else if (character === "'") quoted = !quoted;
    else if (character !== '{' || quoted) result += character;
    else {
      const [element = '', ...others] = splitOutsideBraces(pattern.slice(index + 1), '}');
      if (others.length === 0) throw malformed("A '{' is never closed.");
      result += formatElement(element, args, locale);
      index += element.length + 1;
    }
  }
  return result;
}

function formatElement(element: string, args: readonly unknown[], locale: Intl.Locale): string {
  const [, position, type = '', style = ''] = /^\s*(\d+)\s*(?:,\s*(\w+)\s*(?:,(.*))?)?$/s.exec(element) ?? [];
  if (position === undefined) throw malformed(`'{${element}}' is not an argument such as {0}.`);
  if (Number(position) >= args.length) return `{${position}}`;
  const value = args[Number(position)];
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  if (type === '' || value === null || value === undefined) {
    if (value instanceof Date) return formatDate(value, 'both', 'short', locale);
    return isNumber ? formatNumber(value, '', locale) : String(value);
  }
  if (type === 'number' && isNumber) return formatNumber(value, style.trim(), locale);
  if (type === 'choice' && isNumber) return formatMessage(choose(style, Number(value)), args, locale);
  if ((type === 'date' || type === 'time') && (value instanceof Date || typeof value === 'number')) {
    return formatDate(new Date(value), type, style.trim() || 'medium', locale);
  }
  if (!['number', 'choice', 'date', 'time'].includes(type))
    throw malformed(`'${type}' is none of number, date, time and choice.`);
  throw refusal('bad-argument', `Argument ${position} has to be a ${type === 'choice' ? 'number' : type}.`);
}

/** `0#no files|1#one file|1<{0} files` gives the last choice whose limit the number reaches. */
function choose(choices: string, number: number): string {
  let chosen: string | undefined;
  for (const choice of splitOutsideBraces(choices, '|')) {
    const [, limit, relation, text = ''] = /^\s*(-?(?:[\d.]+|∞))\s*([#<≤])(.*)$/s.exec(choice) ?? [];
    if (limit === undefined) throw malformed(`'${choice}' is not a choice such as 1#one.`);
    const bound = Number(limit.replace('∞', 'Infinity'));
    if (chosen === undefined || (relation === '<' ? number > bound : number >= bound)) chosen = text;
  }
  return chosen ?? '';
}

function splitOutsideBraces(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let [start, depth, quoted] = [0, 0, false];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === "'") quoted = !quoted;
    else if (quoted) continue;
    else if (character === separator && depth === 0) pieces.push(text.slice(start, (start = index + 1) - 1));
    else if (character === '{' || character === '}') depth += character === '{' ? 1 : -1;
  }
  return [...pieces, text.slice(start)];
}

function malformed(message: string): Error {
  return refusal('bad-message', message, {
    hint: "For a brace itself, write '{' in single quotes. For an apostrophe, write two.",
  });
}

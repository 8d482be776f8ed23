export function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** By the JavaBeans rule, a name that starts with two capitals, such as `URL`, stays as it is. */
export function decapitalize(word: string): string {
  return /^\p{Lu}{2}/u.test(word) ? word : word.charAt(0).toLowerCase() + word.slice(1);
}

export function kebabCase(word: string): string {
  return word.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3-$2$4').toLowerCase();
}

export function camelCase(word: string): string {
  return word.replace(/-+(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Splits a list of names at commas, semicolons and white space. */
export function splitNames(text: string | undefined): string[] {
  return text ? text.split(/[,;\s]+/).filter(Boolean) : [];
}

/** Splits at commas and trims each piece. Blank text has no pieces. */
export function splitCommas(text: string): string[] {
  return text.trim() === '' ? [] : text.split(',').map((piece) => piece.trim());
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** `'a', 'b' or 'c'`, cut short where the list is long. */
export function quotedList(names: Iterable<string>, conjunction = 'and', most = 20): string {
  const quoted = Array.from(names, (name) => `'${name}'`);
  if (quoted.length > most) return `${quoted.slice(0, most).join(', ')} ${conjunction} ${quoted.length - most} more`;
  return quoted.length < 2 ? quoted.join('') : `${quoted.slice(0, -1).join(', ')} ${conjunction} ${quoted.at(-1)}`;
}

export function shorten(text: string, most = 80): string {
  const line = text.replaceAll('\n', '\\n');
  return line.length > most ? `${line.slice(0, most)}...` : line;
}

/** Whether a name fits a pattern in which `*` stands for any text. */
export function matchesWildcard(pattern: string, name: string): boolean {
  const [first = '', ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return name === first;
  let position = first.length;
  for (const piece of rest) {
    const found = name.indexOf(piece, position);
    if (found === -1) return false;
    position = found + piece.length;
  }
  return name.startsWith(first) && name.endsWith(last) && position <= name.length - last.length;
}

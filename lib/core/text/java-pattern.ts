import { describeKind } from '../runtime/objects.js';

// Translates Java's regular expressions. Where JavaScript has no way to say the same, the pattern is refused.

const POSIX_CLASSES: Partial<Record<string, string>> = {
  Lower: 'a-z',
  Upper: 'A-Z',
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  XDigit: '0-9a-fA-F',
  Space: ' \\t-\\r',
  Blank: ' \\t',
  Cntrl: '\\x00-\\x1F\\x7F',
  Graph: '!-~',
  Print: ' -~',
  Punct: '!-/:-@\\[-`\\{-~',
};

const LINE_END = String.raw`\n\r\x85\u2028\u2029`;
const SPACE = String.raw` \t\n\v\f\r`;

/** The sets that Java names by a letter, and that JavaScript lacks or fills otherwise. A capital is the opposite. */
const SETS: Partial<Record<string, string>> = {
  s: SPACE,
  h: String.raw` \t\xA0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000`,
  v: String.raw`\v\f${LINE_END}`,
};

const BEFORE_LAST_LINE_END = String.raw`(?=(?:\r\n|(?<!\r)\n|[\r\x85\u2028\u2029])?(?![^]))`;

/** The escapes that stand only outside of brackets. */
const ANCHORS: Partial<Record<string, string>> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: BEFORE_LAST_LINE_END,
  R: String.raw`(?:\r\n|[\v\f${LINE_END}])`,
};

const NAMED_SET_BEFORE = /(?<!\\)\\(?:[dswhv]|p\{\w+\})$/i;

const PIECE =
  /\\Q(?<quoted>.*?)(?:\\E|$)|\\(?<sign>[pP])(?:\{(?<property>[^}]*)\}|(?<letter>\w))|\\x\{(?<hex>\w+)\}|\\0(?<octal>[0-3]?[0-7]{1,2})|\{\d+(?:,\d*)?\}|\[\^?\]?|&&|\\?[^]/gsu;

/** `whole` makes it match all of a text or nothing. A RegExp keeps its own meaning. */
export function javaPattern(pattern: unknown, flags = '', whole = false): RegExp {
  if (typeof pattern !== 'string' && !(pattern instanceof RegExp))
    throw new Error(`A pattern is text, not ${describeKind(pattern)}.`);
  const [source, own] =
    typeof pattern === 'string' ? translate(pattern) : [pattern.source, pattern.flags.replace(/[gy]/g, '')];
  return new RegExp(whole ? `(?<![^])(?:${source})(?![^])` : source, own + flags);
}

function translate(pattern: string): [source: string, flags: string] {
  const [, flags = '', body = ''] = /^(?:\(\?([imsu]+)\))?(.*)$/s.exec(pattern) ?? [];
  const hasOtherCase = (letter: string): boolean => letter.toLowerCase() !== letter.toUpperCase();
  if (
    flags.includes('i') &&
    !flags.includes('u') &&
    body
      .replace(/\\u([\da-f]{4})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
      .match(/\P{ASCII}/gu)
      ?.some(hasOtherCase)
  )
    throw unsupported('(?i) ignores the case of ASCII letters only. For others, write (?iu).');

  let inClass = false;
  const source = Array.from(body.matchAll(PIECE), ({ 0: piece, groups = {}, index }) => {
    if (inClass && (piece === '&&' || piece.startsWith('[')))
      throw unsupported('It has a class inside of a class. For the sign itself, write \\[.');
    if (piece.startsWith('[') || (piece === ']' && inClass)) {
      inClass = !inClass;
      // Right after the opening bracket, a closing one is itself.
      return inClass ? piece.replace(']', '\\]') : piece;
    }
    if (piece.startsWith('\\')) return translateEscape(piece, groups, inClass);
    // Beside a named class, a hyphen makes no range.
    const isBesideSet =
      piece === '-' &&
      (NAMED_SET_BEFORE.test(body.slice(Math.max(0, index - 24), index)) ||
        /^\\[dswhvp]/i.test(body.slice(index + 1, index + 3)));
    return inClass ? (isBesideSet ? '\\-' : piece) : translateSign(piece, flags);
  });
  return [source.join(''), flags.includes('i') ? 'iu' : 'u'];
}

function translateSign(piece: string, flags: string): string {
  if (piece === '.') return flags.includes('s') ? '[^]' : `[^${LINE_END}]`;
  if (piece === ']' || piece === '}') return `\\${piece}`;
  if (!flags.includes('m')) return piece === '$' ? BEFORE_LAST_LINE_END : piece;
  if (piece === '^') return String.raw`(?<![^${LINE_END}])(?!(?<=\r)\n)(?=[^])`;
  return piece === '$' ? String.raw`(?![^${LINE_END}])(?!(?<=\r)\n)` : piece;
}

function translateEscape(piece: string, groups: Partial<Record<string, string>>, inClass: boolean): string {
  const { quoted, sign, letter, property = letter, hex, octal } = groups;
  if (quoted !== undefined) return Array.from(quoted, literal).join('');
  if (hex ?? octal) return literal(String.fromCodePoint(hex ? parseInt(hex, 16) : parseInt(octal ?? '', 8)));
  if (sign !== undefined && property !== undefined) {
    const range = Object.hasOwn(POSIX_CLASSES, property) ? POSIX_CLASSES[property] : undefined;
    return range === undefined ? `\\${sign}{${unicodeProperty(property)}}` : setOf(range, sign === 'P', inClass);
  }

  const name = piece.slice(1);
  const set = SETS[name.toLowerCase()];
  if (set !== undefined) return setOf(set, name !== name.toLowerCase(), inClass);
  if (name === 'a' || name === 'e') return name === 'a' ? '\\x07' : '\\x1B';
  if (/^[^A-Za-z\d]$/u.test(name)) return literal(name);
  // JavaScript refuses any letter that means nothing to it.
  return (inClass ? undefined : ANCHORS[name]) ?? piece;
}

/** Java writes `IsLatin` for a script, `IsL` for a category and `IsAlphabetic` for a property. */
function unicodeProperty(name: string): string {
  const bare = name.replace(/^Is/, '').replace(/^script=/, 'Script=');
  const isScript =
    name.startsWith('Is') &&
    bare.length > 2 &&
    !/^(Alphabetic|Letter|Lowercase|Uppercase|Punctuation|White_Space)$/.test(bare);
  return isScript ? `Script=${bare}` : bare;
}

function setOf(range: string, isOpposite: boolean, inClass: boolean): string {
  if (!inClass) return `[${isOpposite ? '^' : ''}${range}]`;
  if (!isOpposite) return range;
  if (range === SPACE) return String.raw`\0-\x08\x0E-\x1F!-\u{10FFFF}`;
  throw unsupported('It has the opposite of a named class inside of brackets.');
}

function literal(character: string): string {
  return `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
}

function unsupported(reason: string): Error {
  return new Error(`This pattern cannot be given Java's meaning. ${reason}`);
}

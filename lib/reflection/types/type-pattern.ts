import { refusal } from '../../core/errors/beans-error.js';

/** A class as patterns see it. */
export interface TypeDescription {
  /** Its dotted name first, and then any others that it goes by. */
  readonly names: readonly string[];
  readonly supertypeNames: readonly string[];
  readonly annotationNames: readonly string[];
}

type Test = (type: TypeDescription) => boolean;

const TOKEN = /&&|\|\||[!()]|@?[\p{ID_Continue}$*.-]+\+?|\S/gu;
const DEEPEST = 64;

/** AspectJ's type patterns: `com.acme..*Service`, `Store+`, `@Service *`, with `&&`, `||` and `!`. Its errors have no place. */
export function parseTypePattern(text: string): Test {
  const words: Partial<Record<string, string>> = { and: '&&', or: '||', not: '!' };
  const tokens = (text.match(TOKEN) ?? [])
    .map((token) => (Object.hasOwn(words, token) ? words[token] : token))
    .reverse();
  const malformed = (): Error =>
    refusal('bad-argument', `'${text}' is not a type pattern.`, {
      hint: "It should look like 'com.acme..*Service', 'Store+' or '@Service *'.",
    });

  const joined = (operator: string, operand: () => Test): Test => {
    const tests = [operand()];
    while (tokens.at(-1) === operator && tokens.pop()) tests.push(operand());
    return (type) => (operator === '&&' ? tests.every((test) => test(type)) : tests.some((test) => test(type)));
  };
  const any = (depth: number): Test => joined('||', () => joined('&&', () => single(depth)));
  const single = (depth: number): Test => {
    const token = tokens.pop() ?? '';
    if (depth > DEEPEST || !/^[!(@\p{ID_Start}$_*]/u.test(token)) throw malformed();
    if (token === '!' || token.startsWith('@')) {
      const rest = single(depth + 1);
      const annotation = namePattern(token.slice(token.lastIndexOf('.') + 1).replace('@', ''));
      return token === '!'
        ? (type) => !rest(type)
        : (type) => rest(type) && type.annotationNames.some((name) => annotation.test(name));
    }
    if (token !== '(') return named(token);
    const inner = any(depth + 1);
    if (tokens.pop() !== ')') throw malformed();
    return inner;
  };

  const test = any(0);
  if (tokens.length > 0) throw malformed();
  return test;
}

/** A supertype's package is not known, so only its own name counts. */
function named(token: string): Test {
  const name = token.replace(/\+$/, '');
  const [whole, last] = [namePattern(name), namePattern(name.slice(name.lastIndexOf('.') + 1))];
  return (type) =>
    type.names.some((own) => whole.test(own)) ||
    (name !== token && type.supertypeNames.some((other) => last.test(other)));
}

function namePattern(pattern: string): RegExp {
  const pieces: Partial<Record<string, string>> = { '..': '\\.(?:[^.]+\\.)*', '*': '[^.]*' };
  return new RegExp(`^${pattern.replace(/\.\.|[*.$]/g, (piece) => pieces[piece] ?? `\\${piece}`)}$`);
}

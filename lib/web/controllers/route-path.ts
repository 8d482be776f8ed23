import { BeansError } from '../../index.js';

/** `text` is the name of a parameter, or of the rest of the path. */
export interface PathPart {
  readonly kind: 'text' | 'parameter' | 'rest';
  readonly text: string;
}

const NAME = String.raw`[A-Za-z_$][\w$]*`;
const PART = new RegExp(
  [
    String.raw`(?<=/)(?:\{\*(?<rest>${NAME})\}|\*(?<expressRest>${NAME})|(?<anyRest>\*\*))$`,
    // Both hosts end the name of a parameter at one of these.
    String.raw`(?:\{(?<parameter>${NAME})\}|(?<=[/.-]):(?<hostParameter>${NAME}))(?=[/.-]|$)`,
    String.raw`(?<text>[^{}*?#%\\[\]\s])`,
  ].join('|'),
  'uy',
);

/** Reads a path in Spring's syntax or the hosts', as far as both hosts can route it. Its errors have no place. */
export function parsePath(path: string): PathPart[] {
  const parts: PathPart[] = [];
  for (PART.lastIndex = 0; PART.lastIndex < path.length;) {
    const at = PART.lastIndex;
    const { text, rest, expressRest, anyRest, parameter, hostParameter } = PART.exec(path)?.groups ?? {};
    const [name, last] = [parameter ?? hostParameter, parts.at(-1)];
    if (text !== undefined && last?.kind === 'text') parts[parts.length - 1] = { kind: 'text', text: last.text + text };
    else if (text !== undefined) parts.push({ kind: 'text', text });
    else if (name !== undefined) parts.push({ kind: 'parameter', text: name });
    else if (rest ?? expressRest ?? anyRest) parts.push({ kind: 'rest', text: rest ?? expressRest ?? 'rest' });
    else throw malformed(path, `cannot be routed from '${path.slice(at)}' on`);
  }
  const names = parts.flatMap(({ kind, text }) => (kind === 'text' ? [] : text));
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice !== undefined) throw malformed(path, `has the parameter '${twice}' twice`);
  if (/:\w*[(?]/.test(path)) throw malformed(path, 'has a pattern for a parameter');
  return parts;
}

function malformed(path: string, fault: string): Error {
  return BeansError.of({
    code: 'bad-route',
    message: `The path '${path}' ${fault}.`,
    hint: "Write it as in '/orders/{id}' or '/files/{*path}'. To limit a parameter's values, convert it with @InitBinder.",
  });
}

/** A controller's path and then a method's, each with or without its slashes. */
export function joinPaths(first: string, second: string): string {
  const joined = second === '' ? first : `${first.replace(/\/$/, '')}/${second.replace(/^\//, '')}`;
  return joined.startsWith('/') ? joined : `/${joined}`;
}

export function formatPath(parts: readonly PathPart[], format: (part: PathPart) => string): string {
  return parts.map(format).join('');
}

/** Equal for paths that take the same requests. In the order of these, text comes before a parameter in its place. */
export function shapeOf(parts: readonly PathPart[]): string {
  const marks = { parameter: '\ufffe', rest: '\uffff' };
  // Of '/{name}.json' and '/{name}', the longer is the more exact.
  return `${formatPath(parts, ({ kind, text }) => (kind === 'text' ? text : marks[kind]))}\ufffd`;
}

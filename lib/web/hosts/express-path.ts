import { formatPath, type PathPart } from '../controllers/route-path.js';

type Params = Record<string, string | string[] | undefined>;

interface ExpressPath {
  readonly pattern: string;
  /** Gives the parameters that Express has matched their own names, and the rest of the path as one text. */
  readonly normalize: (params: Params) => void;
}

/** A route's path in the syntax of that version of Express. */
export function expressPathOf(path: readonly PathPart[], version: 4 | 5): ExpressPath {
  // Express 4 ends a name at a dollar sign.
  const keyOf = (name: string): string => (version === 4 ? name.replaceAll('$', '_dollar_') : name);
  const renamed = path.filter(({ kind, text }) => kind !== 'text' && keyOf(text) !== text);
  const rest = path.find(({ kind }) => kind === 'rest')?.text;
  return {
    pattern: formatPath(path, ({ kind, text }) => {
      // Express matches the path as it was sent, before it is decoded.
      if (kind === 'text') return encodeURI(text).replace(/[()+!:$]/g, '\\$&');
      if (kind === 'parameter') return `:${keyOf(text)}`;
      // With a star, Express 4 would add a parameter named 0.
      return version === 4 ? `:${keyOf(text)}([^]{0,})` : `{*${text}}`;
    }),
    normalize(params) {
      for (const { text } of renamed) {
        params[text] = params[keyOf(text)];
        Reflect.deleteProperty(params, keyOf(text));
      }
      if (rest !== undefined) params[rest] = [params[rest] ?? []].flat().join('/');
    },
  };
}

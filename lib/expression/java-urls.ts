// Java's URL and URI keep their text as it is, and their getters differ from JavaScript's: the host has no port, and the
// protocol no colon.

const PARTS =
  /^([^:/?#]+):(?:\/\/((?:([^/?#]*)@)?(\[[^\]]*\]|[^:/?#]*)(?::(\d*))?))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;

/** The URLs that an expression has made by Java's name for them. */
const written = new WeakMap<URL, { readonly text: string; readonly isUri: boolean }>();

/** `new URL(spec)`, `new URL(base, spec)`, `new URL(protocol, host, file)` and `new URL(protocol, host, port, file)`. */
export function constructJavaUrl(isUri: boolean, args: readonly unknown[]): URL {
  const [first, second, third, fourth] = args.map(String);
  if (isUri && args.length > 1) throw new Error('Give the URI as one text.');
  const port = fourth === undefined || third === '-1' ? '' : `:${third}`;
  const text =
    args.length > 2
      ? `${first}://${second}${port}${fourth ?? third}`
      : second === undefined
        ? first
        : new URL(second, first).href;
  const url = new URL(text ?? '');
  written.set(url, { text: text ?? '', isUri });
  return url;
}

export function isJavaUrl(value: unknown): value is URL {
  return value instanceof URL && written.has(value);
}

export function javaTextOfUrl(url: URL): string {
  return written.get(url)?.text ?? url.href;
}

/** Java's getters of a URL, by name. */
export function javaGettersOf(url: URL): Record<string, () => unknown> {
  const text = javaTextOfUrl(url);
  const [, scheme = '', authority, user, host, port, path = '', query, fragment] = PARTS.exec(text) ?? [];
  // A URI decodes its parts, and a URL does not.
  const part = (raw: string | undefined) => () =>
    raw === undefined ? null : written.get(url)?.isUri ? decodeURIComponent(raw) : raw;
  const isUri = written.get(url)?.isUri ?? false;
  // A URI such as mailto:a@b has no path and no query.
  const isOpaque = isUri && authority === undefined && !path.startsWith('/');
  return {
    getProtocol: () => scheme.toLowerCase(),
    getScheme: () => scheme,
    getHost: () => (isUri && !host ? null : (host ?? '')),
    getPort: () => (port ? Number(port) : -1),
    getAuthority: part(authority),
    getUserInfo: part(user),
    getPath: part(isOpaque ? undefined : path),
    getQuery: part(isOpaque ? undefined : query),
    getRef: part(fragment),
    getFragment: part(fragment),
    getFile: () => (query === undefined ? path : `${path}?${query}`),
    toString: () => text,
    toExternalForm: () => text,
  };
}

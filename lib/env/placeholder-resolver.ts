import { refusal, type BeansError } from '../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../core/errors/limits.js';
import { looksSecret } from '../core/errors/secrets.js';
import { nearMatches } from '../core/errors/suggest.js';
import { displayPath, withPlace, type Source } from '../core/places/source.js';
import { quotedList, shorten } from '../core/text/words.js';
import { DEFAULT_SYNTAX, splitPlaceholders, type PlaceholderSyntax, type Segment } from './placeholder-syntax.js';
import type { PropertySource } from './property-source.js';

/** Which property a piece of text is the value of. */
export interface PropertyOrigin {
  readonly key: string;
  readonly sourceName: string;
  readonly source?: Source;
  /** Whether this key, or any that went into the value, looks secret. */
  readonly secret: boolean;
}

/** A stretch of resolved text. With an origin it is data. Without one, the author of the bean file wrote it. */
export interface TextPart {
  readonly text: string;
  readonly origin?: PropertyOrigin;
  /** It was escaped, and must not be taken for a placeholder by a later configurer. */
  readonly escaped?: boolean;
  /** The key for which this is the default. */
  readonly defaultFor?: string;
  /** What stands in the bean file in its place, where that differs: the placeholder. */
  readonly written?: string;
}

export interface ResolverOptions {
  readonly limits: Limits;
  readonly syntax?: PlaceholderSyntax;
  /** With this, a key that has neither value nor default is passed here and left in the text, in place of being refused. */
  readonly onMissing?: (key: string, error: () => BeansError) => void;
}

export function joinParts(parts: readonly TextPart[]): string {
  return parts.map(({ text }) => text).join('');
}

export function originOf(key: string, source: PropertySource): PropertyOrigin {
  return { key, sourceName: source.name, source: source.getPropertySource?.(key), secret: looksSecret(key) };
}

/** `'db.port' (app.properties:3)`, or the name of the source where it is no file. */
export function describeOrigin({ key, source, sourceName }: PropertyOrigin): string {
  return source ? withPlace(`'${key}'`, source) : `'${key}' (${sourceName})`;
}

/**
 * Replaces placeholders from a list of sources. It remembers what it has resolved, or placeholders that
 * multiply would take for ever, so it serves one pass over unchanging sources. Its errors have no place.
 */
export class PlaceholderResolver {
  readonly #sources: readonly PropertySource[];
  readonly #options: ResolverOptions;
  readonly #syntax: PlaceholderSyntax;
  readonly #resolved = new Map<string, TextPart[]>();

  constructor(sources: Iterable<PropertySource>, options: ResolverOptions) {
    this.#sources = [...sources];
    this.#options = options;
    this.#syntax = options.syntax ?? DEFAULT_SYNTAX;
  }

  resolve(text: string): TextPart[] {
    return this.#expand(text, [], 0);
  }

  /** Resolves what an earlier configurer has left in a part. What was data stays data. */
  resolvePart(part: TextPart): TextPart[] {
    if (part.escaped || !part.text.includes(this.#syntax.prefix)) return [part];
    const resolved = this.#expand(part.text, part.origin ? [part.origin] : [], 0);
    const parts = part.origin ? asData(resolved, part.origin) : resolved;
    return part.written === undefined ? parts : writtenAs(part.written, parts);
  }

  /** The value of a key, with its own placeholders resolved. */
  lookUp(key: string): TextPart[] | undefined {
    return this.#lookUp(key, [], 0);
  }

  missing(key: string, trail: readonly PropertyOrigin[] = []): BeansError {
    const needed = trail.at(-1);
    const by = needed ? ` The value of ${describeOrigin(needed)} needs it.` : '';
    const hint = (): string => {
      const keys = this.#sources.flatMap((source) => [...(source.getPropertyNames?.() ?? [])]);
      const near = nearMatches(key, keys).slice(0, 3);
      const { prefix, separator, suffix } = this.#syntax;
      const remedy = `Define it, or give a default: ${prefix}${shorten(key)}${separator}value${suffix}`;
      const searched = this.#sources.map(({ name }) => displayPath(name)).join(', ');
      return `${near.length > 0 ? `Did you mean ${quotedList(near, 'or')}?` : remedy}\nSearched: ${searched}`;
    };
    // What looks like a placeholder inside a secret is most likely part of the secret.
    const shown = needed?.secret ? 'that a secret value names' : `'${shorten(key)}'`;
    return refusal('unresolved-placeholder', `There is no property ${shown}.${by}`, {
      hint: needed?.secret ? `If its '${this.#syntax.prefix}' is plain text, put a backslash before it.` : hint,
    });
  }

  #expand(text: string, trail: readonly PropertyOrigin[], depth: number): TextPart[] {
    if (!text.includes(this.#syntax.prefix)) return [{ text }];
    const { limits } = this.#options;
    const subject = trail[0] ? `The value of ${describeOrigin(trail[0])}` : 'This value';
    if (depth >= limits.placeholderDepth) throw limitExceeded(limits, 'placeholderDepth', subject);
    const parts: TextPart[] = [];
    let length = 0;
    for (const segment of splitPlaceholders(text, this.#syntax)) {
      const filled = this.#fill(segment, trail, depth + 1);
      for (const part of segment.kind === 'placeholder' ? writtenAs(segment.text, filled) : filled) {
        length += part.text.length;
        if (length > limits.valueSize) throw limitExceeded(limits, 'valueSize', subject);
        parts.push(part);
      }
    }
    return parts;
  }

  #fill(segment: Segment, trail: readonly PropertyOrigin[], depth: number): TextPart[] {
    if (segment.kind === 'escaped') return [{ text: segment.text, escaped: true, written: `\\${segment.text}` }];
    if (segment.kind === 'text') return [{ text: segment.text }];
    const { fallback } = segment;
    const keyParts = this.#expand(segment.key, trail, depth);
    const key = joinParts(keyParts);
    // A key may itself contain the separator, as in `${jdbc:url}`.
    const whole =
      fallback === undefined ? undefined : this.#lookUp(key + this.#syntax.separator + fallback, trail, depth);
    const value = whole ?? this.#lookUp(key, trail, depth);
    if (value) return value;
    if (fallback !== undefined)
      return this.#expand(fallback, trail, depth).map((part) => ({ defaultFor: key, ...part }));
    const needers = [...trail, ...keyParts.flatMap(({ origin }) => (origin?.secret ? [origin] : []))];
    if (!this.#options.onMissing) throw this.missing(key, needers);
    this.#options.onMissing(key, () => this.missing(key, needers));
    return [{ text: segment.text }];
  }

  #lookUp(key: string, trail: readonly PropertyOrigin[], depth: number): TextPart[] | undefined {
    const known = this.#resolved.get(key);
    if (known) return known;
    for (const source of this.#sources) {
      const value: unknown = source.getProperty(key);
      if (value === undefined || value === null) continue;
      const origin = originOf(key, source);
      refuseLoop(trail, origin);
      const text = typeof value === 'string' ? value : (value as { toString(): string }).toString();
      const parts = asData(this.#expand(text, [...trail, origin], depth), origin);
      this.#resolved.set(key, parts);
      return parts;
    }
    return undefined;
  }
}

function refuseLoop(trail: readonly PropertyOrigin[], next: PropertyOrigin): void {
  const start = trail.findIndex(({ key }) => key === next.key);
  if (start === -1) return;
  const loop = [...trail.slice(start).map(describeOrigin), `'${next.key}'`].join(' -> ');
  throw refusal('unresolved-placeholder', `These properties lead back to themselves:\n${loop}`, {
    hint: 'Give one of them a plain value.',
  });
}

/** The first part answers for the whole placeholder. */
function writtenAs(placeholder: string, parts: readonly TextPart[]): TextPart[] {
  return parts.map((part, index) => ({ ...part, written: index === 0 ? placeholder : '' }));
}

function asData(parts: readonly TextPart[], own: PropertyOrigin): TextPart[] {
  const origin = { ...own, secret: own.secret || parts.some((part) => part.origin?.secret) };
  return [{ text: joinParts(parts), origin, escaped: parts.some((part) => part.escaped) }];
}

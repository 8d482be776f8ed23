import { errorOf, refusal } from '../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../core/errors/limits.js';
import type { Finding } from '../core/errors/problem.js';
import { looksSecret } from '../core/errors/secrets.js';
import { nearMatches } from '../core/errors/suggest.js';
import { displayPath, displayPlace, type Source } from '../core/places/source.js';
import { quotedList, shorten, splitCommas } from '../core/text/words.js';
import { joinComposed } from './composed-placeholders.js';
import {
  DEFAULT_SYNTAX,
  shellExpansionOf,
  splitPlaceholders,
  type PlaceholderSyntax,
  type Segment,
  type ShellExpansion,
} from './placeholder-syntax.js';
import { relaxedKey } from './property-keys.js';
import { entryIn, findProperty, type FoundProperty } from './property-lookup.js';
import type { PropertyEntry, PropertySource } from './property-source.js';

/** Which property a piece of text is the value of. */
export interface PropertyOrigin {
  readonly key: string;
  readonly sourceName: string;
  readonly source?: Source;
  readonly document?: number;
  readonly syntax?: PropertyEntry['syntax'];
  /** Whether this key, or any that went into the value, looks secret. */
  readonly secret: boolean;
}

/** A stretch of resolved text. With an origin it is data. Without one, the author of the bean file wrote it. */
export interface TextPart {
  readonly text: string;
  readonly origin?: PropertyOrigin;
  /** Where it is a list's text, the items of that list. One of them may have a comma itself. */
  readonly items?: readonly string[];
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
  readonly onMissing?: (key: string, problem: () => Finding) => void;
}

export function joinParts(parts: readonly TextPart[]): string {
  return parts.map(({ text }) => text).join('');
}

export function originOf(key: string, from: PropertySource, entry = entryIn(from, key)): PropertyOrigin {
  const { source, document, syntax, isSecret = false } = entry ?? {};
  return { key, sourceName: from.name, source, document, syntax, secret: isSecret || looksSecret(key) };
}

/** `'db.port' (app.properties:3)`, or the name of the source where it is no file. */
export function describeOrigin({ key, source, sourceName, document }: PropertyOrigin): string {
  const place = source ? displayPlace(source) : sourceName;
  return `'${key}' (${place}${document === undefined ? '' : `, document ${document}`})`;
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
  resolveParts(parts: readonly TextPart[]): TextPart[] {
    return joinComposed(parts, this.#syntax).flatMap((part) => this.#resolvePart(part));
  }

  #resolvePart(part: TextPart): TextPart[] {
    if (part.escaped || part.origin?.syntax === 'literal' || !part.text.includes(this.#syntax.prefix)) return [part];
    const resolved = this.#expand(part.text, part.origin ? [part.origin] : [], 0);
    const parts = part.origin ? asData(resolved, part.origin) : resolved;
    return part.written === undefined ? parts : writtenAs(part.written, parts);
  }

  /** The value of a key, with its own placeholders resolved. */
  lookUp(key: string): TextPart[] | undefined {
    return this.#lookUp(key, [], 0);
  }

  /** Its hint is worked out only if it is shown, since that goes through all keys. */
  missing(key: string, trail: readonly PropertyOrigin[] = []): Finding {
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
    return {
      code: 'unresolved-placeholder',
      message: `There is no property ${shown}.${by}`,
      hint: needed?.secret ? `If its '${this.#syntax.prefix}' is plain text, put a backslash before it.` : hint,
    };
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
    const shell = trail.at(-1)?.syntax === 'shell' ? shellExpansionOf(segment.text) : undefined;
    if (shell) return this.#fillAsShell(shell, trail, depth);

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
    if (!this.#options.onMissing) throw errorOf([this.missing(key, needers)]);
    this.#options.onMissing(key, () => this.missing(key, needers));
    return [{ text: segment.text }];
  }

  #fillAsShell(
    { name, operator, word, takesEmpty }: ShellExpansion,
    trail: readonly PropertyOrigin[],
    depth: number,
  ): TextPart[] {
    const value = this.#lookUp(name, trail, depth);
    const isSet = value !== undefined && (takesEmpty || joinParts(value) !== '');
    if (operator === '+') return isSet ? this.#expand(word, trail, depth) : [];
    if (isSet) return value;
    if (operator === '?') throw errorOf([this.missing(name, trail)]);
    return this.#expand(word, trail, depth).map((part) => ({ defaultFor: name, ...part }));
  }

  #lookUp(key: string, trail: readonly PropertyOrigin[], depth: number): TextPart[] | undefined {
    // In `PORT=${PORT:-3000}` of a .env file, and in `max-size: ${maxSize}`, a value does not mean itself.
    const needer = trail.at(-1);
    const isItself = ({ source, entry }: FoundProperty): boolean =>
      source.name === needer?.sourceName &&
      entry.key === entryIn(source, needer.key)?.key &&
      (needer.syntax === 'shell' || entry.key !== key);
    const isAboutItself =
      needer !== undefined && (needer.syntax === 'shell' || relaxedKey(needer.key) === relaxedKey(key));
    const known = isAboutItself ? undefined : this.#resolved.get(key);
    if (known) return known;

    const found = findProperty(this.#sources, key, isAboutItself ? isItself : undefined);
    if (!found) return undefined;
    const origin = originOf(key, found.source, found.entry);
    refuseLoop(trail, origin);
    const expand = ({ value, syntax }: PropertyEntry): TextPart[] =>
      syntax === 'literal' ? [{ text: value, escaped: true }] : this.#expand(value, [...trail, origin], depth);
    const whole = found.items ? asList(found.items.map(expand), origin) : asData(expand(found.entry), origin);
    const parts = found.position === undefined ? whole : itemAt(whole, found.position);
    if (parts && !isAboutItself) this.#resolved.set(key, parts);
    return parts;
  }
}

function refuseLoop(trail: readonly PropertyOrigin[], next: PropertyOrigin): void {
  const start = trail.findIndex(({ key, sourceName }) => key === next.key && sourceName === next.sourceName);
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
  return [{ text: joinParts(parts), origin, escaped: parts.some((part) => part.escaped), items: itemsOf(parts) }];
}

function itemAt(list: readonly TextPart[], position: number): TextPart[] | undefined {
  const text = (itemsOf(list) ?? splitCommas(joinParts(list)))[position];
  return text === undefined ? undefined : [{ ...list[0], text, items: undefined }];
}

function asList(items: readonly (readonly TextPart[])[], origin: PropertyOrigin): TextPart[] {
  const parts = items.flatMap((item, index) => (index === 0 ? item : [{ text: ',' }, ...item]));
  // Without a comma in an item, the text says it all.
  const texts = items.map(joinParts);
  const isLossy = texts.some((text) => text.includes(','));
  return asData(parts, origin).map((part) => ({ ...part, items: isLossy ? texts : undefined }));
}

/** The items of the list that some text stands for as a whole, if splitting it at its commas would give others. */
export function itemsOf(parts: readonly TextPart[] | undefined): readonly string[] | undefined {
  if (!parts?.some(({ items }) => items)) return undefined;
  const [only, ...others] = parts.filter(({ text }) => text.trim() !== '');
  return others.length === 0 ? only?.items : undefined;
}

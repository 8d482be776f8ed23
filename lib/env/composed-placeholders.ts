import { joinParts, type TextPart } from './placeholder-resolver.js';
import { splitPlaceholders, type PlaceholderSyntax } from './placeholder-syntax.js';

/**
 * An earlier configurer with another prefix may have filled in the middle of a placeholder, as in `${route.@{side}.stop}`.
 * The parts of such a placeholder become one. That is data if any of them was, so its default never runs as an expression.
 */
export function joinComposed(parts: readonly TextPart[], syntax: PlaceholderSyntax): readonly TextPart[] {
  if (parts.length < 2) return parts;
  const joined: TextPart[] = [];
  const pending = [...parts].reverse();
  for (let part = pending.pop(); part; part = pending.pop()) {
    const start = part.origin || part.escaped ? -1 : unclosedStart(part.text, syntax);
    const following = start === -1 ? [] : pending.toReversed();
    const [segment] = start === -1 ? [] : splitPlaceholders(part.text.slice(start) + joinParts(following), syntax);
    if (segment?.kind !== 'placeholder') {
      joined.push(part);
      continue;
    }

    const members: TextPart[] = [{ text: part.text.slice(start) }];
    for (let lacking = segment.text.length - part.text.length + start; lacking > 0;) {
      const next = pending.pop() ?? { text: '' };
      // Only what the author wrote is cut where the placeholder ends.
      const length = next.origin ? next.text.length : Math.min(lacking, next.text.length);
      members.push(length === next.text.length ? next : { text: next.text.slice(0, length) });
      if (length < next.text.length) pending.push({ text: next.text.slice(length) });
      lacking -= length;
    }
    const origins = members.flatMap(({ origin }) => origin ?? []);
    const origin = origins[0] && { ...origins[0], syntax: undefined, secret: origins.some(({ secret }) => secret) };
    const written = members.map((member) => member.written ?? member.text).join('');
    joined.push({ text: part.text.slice(0, start) }, { text: joinParts(members), origin, written });
  }
  return joined.filter(({ text, origin, written }) => text !== '' || origin !== undefined || written !== undefined);
}

/** Where a placeholder starts that the text does not close. */
function unclosedStart(text: string, syntax: PlaceholderSyntax): number {
  const last = text.includes(syntax.prefix) ? splitPlaceholders(text, syntax).at(-1) : undefined;
  const at = last?.kind === 'text' ? last.text.indexOf(syntax.prefix) : -1;
  return at === -1 ? -1 : text.length - (last?.text.length ?? 0) + at;
}

import { Loadable } from '../../core/async/loading.js';
import { Feature } from '../../core/runtime/feature.js';
import { findingsOf, withLocation } from '../../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../../core/errors/limits.js';
import type { Finding } from '../../core/errors/problem.js';
import { looksSecret, MASK } from '../../core/errors/secrets.js';
import type { Source } from '../../core/places/source.js';
import { placeWithin } from '../../core/places/value-positions.js';
import { capitalize } from '../../core/text/words.js';
import type { TextPart } from '../../env/placeholder-resolver.js';
import type { Surroundings } from '../../expression/evaluator.js';
import type * as Language from '../../expression/index.js';
import type { ExpressionFault, Template } from '../../expression/syntax-tree.js';
import type { LinkScope } from './link-scope.js';

/** Text with `#{...}` in it, parsed, and with its classes loaded. */
export interface LinkedExpression {
  readonly template: Template;
  readonly parts: readonly TextPart[];
  readonly types: ReadonlyMap<string, ReturnType<Surroundings['type']>>;
  readonly source: Source | undefined;
}

export const EXPRESSIONS = /* @__PURE__ */ new Feature<Promise<typeof Language>>('expressions');

export const language = new Loadable(async () => ({ value: await EXPRESSIONS.get() }));

/** A `#{` in the value of a property is data, and starts nothing. */
export function hasExpression(parts: readonly TextPart[]): boolean {
  return parts.some(({ text, origin }) => !origin && text.includes('#{'));
}

/**
 * Parses an expression, and checks the beans, classes and variables that it names.
 * @throws StillLoading
 */
export function linkExpression(
  scope: LinkScope,
  parts: readonly TextPart[],
  source: Source | undefined,
  variables: readonly string[] = [],
): LinkedExpression | undefined {
  const { parseTemplate, typeCalled, ExpressionFault } = language.get();
  const { names, classes, limits } = scope.services;
  const subject = capitalize(scope.label);
  let template: Template | undefined;
  try {
    template = parseTemplate(parts, limits);
  } catch (error) {
    if (!(error instanceof ExpressionFault)) throw error;
    for (const finding of describeFault(
      error,
      `${subject} has an expression that does not parse`,
      { parts, source },
      limits,
    ))
      scope.report(finding);
  }
  if (!template) return undefined;

  const types = new Map<string, ReturnType<Surroundings['type']>>();
  for (const { kind, name, at } of template.mentions) {
    const place = (): Source | undefined => placeWithin(source, writtenOffset(parts, at));
    if (kind === 'bean' && !names.has(name) && !variables.includes(name))
      scope.report(names.missing(name, `${subject} has an expression that names`, place()));
    if (kind === 'variable' && !['this', 'root', ...variables].includes(name)) {
      const hint = 'A bean needs no #. Inside a selection or projection, the item is #this.';
      scope.report({
        code: 'bad-expression',
        message: `${subject} has an expression with '#${name}', which is no variable.`,
        source: place(),
        hint,
      });
    }
    if (kind !== 'type' || types.has(name)) continue;
    const type = scope.attempt(
      () => typeCalled(name, classes, source),
      () => `${subject} has an expression that names the class '${name}'`,
      place(),
    );
    if (type) types.set(name, type);
  }
  return { template, parts, types, source };
}

export function describeFault(
  { message, at, details }: ExpressionFault,
  activity: string,
  { parts, source }: Pick<LinkedExpression, 'parts' | 'source'>,
  limits: Limits,
  secretsRead: readonly string[] = [],
): Finding[] {
  const offset = writtenOffset(parts, at);
  const place = placeWithin(source, offset);
  if (details.limit) return [...(findingsOf(limitExceeded(limits, details.limit, message, place)) ?? [])];
  const secrets = parts.filter(
    ({ origin, defaultFor = '', text }) => text !== '' && (origin?.secret ?? looksSecret(defaultFor)),
  );
  const masked = [...secrets.map(({ text }) => text), ...secretsRead].reduce(
    (shown, text) => shown.replaceAll(text, MASK),
    message,
  );
  // A place in code is that of the whole definition, so the column has to be said.
  const where = place === source ? ` at its character ${offset + 1}` : '';
  const [finding] = withLocation(masked, 'bad-expression', activity + where, place);
  return finding ? [{ ...finding, hint: details.hint, cause: details.cause }] : [];
}

/** The offset in the text as its author wrote it, with placeholders in place of their values. */
function writtenOffset(parts: readonly TextPart[], offset: number): number {
  let [resolved, written] = [0, 0];
  for (const part of parts) {
    const isReplaced = part.written !== undefined && part.written !== part.text;
    if (offset < resolved + part.text.length) return written + (isReplaced ? 0 : offset - resolved);
    resolved += part.text.length;
    written += (part.written ?? part.text).length;
  }
  return written;
}

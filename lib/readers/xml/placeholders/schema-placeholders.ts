import { visitDefinition } from '../../../beans/definition/visit.js';
import type { Finding } from '../../../core/errors/problem.js';
import type { Source } from '../../../core/places/source.js';
import { isObject } from '../../../core/runtime/objects.js';
import type { ReaderHost } from '../../reader-host.js';
import type { SchemaPlaceholder } from '../bean-document.js';
import type { DocumentElement } from '../document-element.js';
import { isInActiveProfile, resolvedByConfigurers } from './resolution.js';

/** Validates a document again, with a value for each of its `schemaPlaceholders` that has one. */
export type Revalidate = (values: readonly (string | undefined)[]) => Promise<Finding[]>;

interface Deferred {
  /** Its position among the document's `schemaPlaceholders`. */
  readonly position: number;
  readonly element: DocumentElement;
  readonly written: string;
  readonly source: Source;
}

/** Arranges that the values which an XSD refuses for their placeholders are checked once the configurers have run. */
export function checkSchemaPlaceholders(
  host: ReaderHost,
  root: DocumentElement,
  placeholders: readonly SchemaPlaceholder[],
  revalidate: Revalidate | undefined,
): void {
  const deferred = placeholders.flatMap(({ element: index, attribute: name }, position): Deferred[] => {
    const element = root.descendantAt(index);
    const attribute = name === undefined ? undefined : element.getAttributeNode(name);
    if (!isInActiveProfile(host, element) || (name !== undefined && !attribute)) return [];
    const written = attribute?.value ?? element.textContent;
    return [{ position, element, written, source: attribute?.valueSource ?? element.source }];
  });
  if (deferred.length === 0) return;
  host.afterPlaceholders(async () => {
    const findings: Finding[] = [];
    const values = placeholders.map((): string | undefined => undefined);
    for (const { position, written, source } of deferred)
      values[position] = resolvedByConfigurers(host, written, source, findings);
    findings.push(...((await revalidate?.(values)) ?? []));
    return findings.length > 0 ? findings : checkUse(host, deferred, values);
  });
}

/**
 * Whether the resolved value is what the beans get. There may be no configurer. And a handler that converts the text
 * itself, as with `Number(text)`, has converted the placeholder.
 */
function checkUse(
  { definitions, warn }: ReaderHost,
  deferred: readonly Deferred[],
  values: readonly (string | undefined)[],
): Finding[] {
  const findings: Finding[] = [];
  const texts: string[] = [];
  for (const [, definition] of definitions.entries()) {
    texts.push(definition.scope ?? '', definition.beanClassName ?? '');
    visitDefinition(definition, {
      value(value) {
        if (value.kind === 'text') texts.push(value.text);
        else if (value.kind === 'reference' || value.kind === 'idref') texts.push(value.name);
        else if (value.kind === 'object' && !isObject(value.value)) texts.push(String(value.value));
      },
    });
  }
  for (const { position, element, written, source } of deferred) {
    const [raw, value = ''] = [written.trim(), values[position]?.trim()];
    if (texts.some((text) => text.includes(raw))) {
      const message = `Nothing has resolved ${raw}, which the XSD of <${element.tagName}> does not allow as it stands.`;
      findings.push({ code: 'unresolved-placeholder', message, source, hint: 'Add <context:property-placeholder/>.' });
    }
    if (texts.some((text) => text.includes(raw) || text.includes(value))) continue;
    warn(
      `The value of ${raw} reaches no bean: the handler of <${element.tagName}> has used the text as it stands. ` +
        'A configurer resolves only what a handler puts into a definition, as with context.attributeValue(attribute).',
      source,
    );
  }
  return findings;
}

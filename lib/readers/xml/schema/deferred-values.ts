import type { Finding } from '../../../core/errors/problem.js';
import { looksSecret, MASK } from '../../../core/errors/secrets.js';
import type { Source } from '../../../core/places/source.js';
import type { SchemaPlaceholder } from '../bean-document.js';
import { serialize, type Serialized } from '../document/serialize.js';
import type { Element } from '../document/element.js';
import type { Revalidate } from '../placeholders/schema-placeholders.js';
import { hasPlaceholder } from '../vocabulary/attribute-check.js';
import type { Note } from '../write-document.js';

/** A validator's complaint. One about the document has its element, and the validator's own words. */
export interface Refusal {
  readonly finding: Finding;
  readonly element?: Element;
  readonly text?: string;
}

/** An attribute's value or an element's text that its XSD refuses as it stands, and that has a placeholder. */
interface Deferred extends Note<SchemaPlaceholder> {
  readonly written: string;
  readonly source: Source;
}

export interface DeferredValues {
  readonly schemaPlaceholders: readonly Note<SchemaPlaceholder>[];
  /** Absent where there are none, so that the tree need not be kept. */
  readonly revalidate?: Revalidate;
}

/** Sets the refusals that stand apart from those of a placeholder, whose value is validated once it is known. */
export function deferPlaceholders(
  root: Element,
  refusals: readonly Refusal[],
  check: (document: Serialized) => Promise<Refusal[]>,
): DeferredValues & { readonly standing: readonly Refusal[] } {
  const bySource = new Map<Source, Deferred>();
  const standing = refusals.filter((refusal) => {
    const value = placeholderBehind(refusal);
    if (value) bySource.set(value.source, value);
    return !value;
  });
  const deferred = [...bySource.values()];
  return {
    standing,
    schemaPlaceholders: deferred.map(({ element, attribute }) => ({ element, ...(attribute && { attribute }) })),
    revalidate: deferred.length > 0 ? (values) => checkResolved(root, deferred, values, check) : undefined,
  };
}

/** Both validators quote the value that they refuse. */
function placeholderBehind({ element, text = '', finding }: Refusal): Deferred | undefined {
  if (!element || finding.code !== 'invalid-xml') return undefined;
  const values = element.attributes.map(({ name, value, valueSource }): Deferred => ({
    element,
    attribute: name,
    written: value,
    source: valueSource,
  }));
  if (element.children.length === 0) values.push({ element, written: element.textContent, source: element.source });
  // Of a list, they quote the item.
  const isQuoted = (written: string): boolean =>
    written.split(/\s+/).some((item) => hasPlaceholder(item) && text.includes(item)) || text.includes(written.trim());
  const quoted = values.filter(({ written }) => hasPlaceholder(written) && isQuoted(written));
  return quoted.find(({ source }) => source === finding.source) ?? quoted[0];
}

async function checkResolved(
  root: Element,
  all: readonly Deferred[],
  values: readonly (string | undefined)[],
  check: (document: Serialized) => Promise<Refusal[]>,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  const deferred = all.filter((_, position) => values[position] !== undefined);
  const resolved = new Map<string, string>();
  for (const [position, { written }] of all.entries())
    if (values[position] !== undefined) resolved.set(written, values[position]);

  for (const { finding, element, text = '' } of await check(
    serialize(root, (written) => resolved.get(written) ?? written),
  )) {
    const own = deferred.filter((each) => each.element === element);
    const culprit = own.find(({ source }) => source === finding.source);
    // What was wrong with the element before has been reported.
    if (!culprit || (culprit.source === element?.source && !text.includes(resolved.get(culprit.written)?.trim() ?? '')))
      continue;
    const value = resolved.get(culprit.written) ?? '';
    const message =
      looksSecret(culprit.written) && value !== '' ? finding.message.replaceAll(value, MASK) : finding.message;
    findings.push({ ...finding, message, hint: `The value is what ${culprit.written.trim()} resolves to.` });
  }
  return findings;
}

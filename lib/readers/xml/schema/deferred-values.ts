import { visitDefinition } from '../../../beans/definition/visit.js';
import type { Finding } from '../../../core/errors/problem.js';
import { looksSecret, MASK } from '../../../core/errors/secrets.js';
import type { Source } from '../../../core/places/source.js';
import { isObject } from '../../../core/runtime/objects.js';
import type { ReaderHost } from '../../reader-host.js';
import { serialize, type Serialized } from '../document/serialize.js';
import type { Element } from '../document/xml-element.js';
import { isInActiveProfile, resolvedByConfigurers } from '../typed-placeholders.js';
import { hasPlaceholder } from '../vocabulary/attribute-check.js';

/** A validator's complaint. One about the document has its element, and the validator's own words. */
export interface Refusal {
  readonly finding: Finding;
  readonly element?: Element;
  readonly text?: string;
}

/** An attribute's value or an element's text that its XSD refuses as it stands, and that has a placeholder. */
interface Deferred {
  readonly element: Element;
  readonly written: string;
  readonly source: Source;
}

/** Gives the refusals that stand. A value with a placeholder is validated again once the configurers have run. */
export function deferPlaceholders(
  host: ReaderHost,
  root: Element,
  refusals: readonly Refusal[],
  check: (document: Serialized) => Promise<Refusal[]>,
): Refusal[] {
  const deferred = new Map<Source, Deferred>();
  const standing = refusals.filter((refusal) => {
    const value = placeholderBehind(refusal);
    if (value && isInActiveProfile(host, value.element)) deferred.set(value.source, value);
    return !value;
  });
  if (deferred.size > 0) host.afterPlaceholders(() => checkResolved(host, root, [...deferred.values()], check));
  return standing;
}

/** Both validators quote the value that they refuse. */
function placeholderBehind({ element, text = '', finding }: Refusal): Deferred | undefined {
  if (!element || finding.code !== 'invalid-xml') return undefined;
  const values = element.attributes.map(({ value, valueSource }) => ({ element, written: value, source: valueSource }));
  if (element.children.length === 0) values.push({ element, written: element.textContent, source: element.source });
  // Of a list, they quote the item.
  const isQuoted = (written: string): boolean =>
    written.split(/\s+/).some((item) => hasPlaceholder(item) && text.includes(item)) || text.includes(written.trim());
  const quoted = values.filter(({ written }) => hasPlaceholder(written) && isQuoted(written));
  return quoted.find(({ source }) => source === finding.source) ?? quoted[0];
}

async function checkResolved(
  host: ReaderHost,
  root: Element,
  deferred: readonly Deferred[],
  check: (document: Serialized) => Promise<Refusal[]>,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  const resolved = new Map<string, string>();
  for (const { written, source } of deferred) {
    const value = resolvedByConfigurers(host, written, source, findings);
    if (value !== undefined) resolved.set(written, value);
  }

  for (const { finding, element, text = '' } of await check(
    serialize(root, (written) => resolved.get(written) ?? written),
  )) {
    const own = deferred.filter((each) => each.element === element && resolved.has(each.written));
    const culprit = own.find(({ source }) => source === finding.source);
    // What was wrong with the element before has been reported.
    if (!culprit || (culprit.source === element?.source && !text.includes(resolved.get(culprit.written)?.trim() ?? '')))
      continue;
    const value = resolved.get(culprit.written) ?? '';
    const message =
      looksSecret(culprit.written) && value !== '' ? finding.message.replaceAll(value, MASK) : finding.message;
    findings.push({ ...finding, message, hint: `The value is what ${culprit.written.trim()} resolves to.` });
  }
  return findings.length > 0 ? findings : checkUse(host, deferred, resolved);
}

/**
 * Whether the resolved value is what the beans get. There may be no configurer. And a handler that converts the text
 * itself, as with `Number(text)`, has converted the placeholder.
 */
function checkUse(
  { definitions, warn }: ReaderHost,
  deferred: readonly Deferred[],
  resolved: ReadonlyMap<string, string>,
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
  for (const { element, written, source } of deferred) {
    const [raw, value = ''] = [written.trim(), resolved.get(written)?.trim()];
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

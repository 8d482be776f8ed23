import { withLocation } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Source } from '../../core/places/source.js';
import { shorten } from '../../core/text/words.js';
import type { ReaderHost } from '../reader-host.js';
import type { Reading } from '../reading.js';
import type { Element, XmlAttribute } from './document/xml-element.js';
import { BEANS } from './namespace-uris.js';
import { checkTypedValue, hasPlaceholder } from './vocabulary/attribute-check.js';
import { VOCABULARIES } from './vocabulary/index.js';
import { attributesOf, type AttributeRule } from './vocabulary/vocabulary.js';

// An attribute with a type, such as a number or one of a few words, may hold a placeholder. It is checked once resolved.

/** Resolves, or arranges to check, the placeholders in the typed attributes of the built-in namespaces. */
export function settleBuiltInPlaceholders({ host, problems }: Reading, root: Element): void {
  for (const element of root.descendants()) {
    const type =
      element.namespaceURI === BEANS
        ? undefined
        : VOCABULARIES.get(element.namespaceURI)?.elements[element.localName]?.type;
    for (const attribute of type ? element.attributes : []) {
      const rule = type && hasPlaceholder(attribute.value) ? attributesOf(type)[attribute.name] : undefined;
      if (!rule?.type || !isInActiveProfile(host, element)) continue;
      if (rule.isResolvedLate) host.afterPlaceholders(() => checkResolved(host, element, attribute, rule));
      else problems.add(...resolveWhileReading(host, element, attribute, rule));
    }
  }
}

function checkResolved(host: ReaderHost, element: Element, attribute: XmlAttribute, rule: AttributeRule): Finding[] {
  const findings: Finding[] = [];
  const value = resolvedByConfigurers(host, attribute.value, attribute.valueSource, findings);
  if (value !== undefined) checkTypedValue({ ...attribute, value }, element, rule, findings);
  return findings;
}

function resolveWhileReading(
  host: ReaderHost,
  element: Element,
  attribute: XmlAttribute,
  rule: AttributeRule,
): Finding[] {
  const { name, value: written, valueSource: source } = attribute;
  const subject = `'${name}' of <${element.tagName}>`;
  const hint = `It is needed while the file is read, before any configurer's files are. Set it in the environment, or in the option 'propertySources'.`;
  const findings: Finding[] = [];
  element.removeAttribute(name);
  try {
    const value = host.environment.resolveRequiredPlaceholders(written);
    const checked = checkTypedValue({ ...attribute, value }, element, rule, findings);
    if (checked) element.attributes.push(checked);
    host.afterPlaceholders(() => {
      const later = resolvedByConfigurers(host, written, source, []) ?? value;
      const message = `${subject} was taken as '${value}', but a configurer's file makes it '${shorten(later)}'.`;
      return later.trim() === value.trim() ? [] : [{ code: 'bad-value', message, source, hint }];
    });
  } catch (error) {
    const unresolved = withLocation(error, 'unresolved-placeholder', `${subject} cannot be resolved`, source);
    findings.push(...unresolved.map((finding) => ({ ...finding, hint })));
  }
  element.isDamaged ||= findings.length > 0;
  return findings;
}

/** Gives nothing, and a finding, where a key has no value. */
export function resolvedByConfigurers(
  host: ReaderHost,
  text: string,
  source: Source,
  findings: Finding[],
): string | undefined {
  try {
    return host.registry.resolveEmbeddedValue(text);
  } catch (error) {
    findings.push(...withLocation(error, 'unresolved-placeholder', 'A placeholder cannot be resolved', source));
    return undefined;
  }
}

export function isInActiveProfile({ environment }: ReaderHost, element: Element): boolean {
  for (let block: Element | undefined = element; block; block = block.parent) {
    const profile = block.namespaceURI === BEANS && block.localName === 'beans' ? block.getAttribute('profile') : '';
    try {
      if (profile.trim() !== '' && !environment.acceptsProfiles(profile)) return false;
    } catch {
      // The reader reports a faulty expression, and passes its block over.
      return false;
    }
  }
  return true;
}

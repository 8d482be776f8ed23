import { withLocation } from '../../../core/errors/beans-error.js';
import type { Finding } from '../../../core/errors/problem.js';
import { shorten } from '../../../core/text/words.js';
import type { ReaderHost } from '../../reader-host.js';
import type { Reading } from '../../reading.js';
import type { TypedPlaceholder } from '../bean-document.js';
import type { DocumentElement } from '../document-element.js';
import type { XmlAttribute } from '../document/xml-element.js';
import { checkTypedValue } from '../typed-value.js';
import { isInActiveProfile, resolvedByConfigurers } from './resolution.js';

// An attribute with a type, such as a number or one of a few words, may hold a placeholder. It is checked once resolved.

type Type = TypedPlaceholder['type'];

/** Resolves, or arranges to check, the placeholders in the typed attributes of the built-in namespaces. */
export function settleTypedPlaceholders(
  { host, problems }: Reading,
  root: DocumentElement,
  placeholders: readonly TypedPlaceholder[],
): void {
  for (const { element: index, attribute: name, type, isResolvedLate } of placeholders) {
    const element = root.descendantAt(index);
    const attribute = element.getAttributeNode(name);
    if (!attribute || !isInActiveProfile(host, element)) continue;
    if (isResolvedLate) host.afterPlaceholders(() => checkResolved(host, element, attribute, type));
    else problems.add(...resolveWhileReading(host, element, attribute, type));
  }
}

function checkResolved(host: ReaderHost, element: DocumentElement, attribute: XmlAttribute, type: Type): Finding[] {
  const findings: Finding[] = [];
  const value = resolvedByConfigurers(host, attribute.value, attribute.valueSource, findings);
  if (value !== undefined) checkTypedValue(value, type, attribute, element, findings);
  return findings;
}

function resolveWhileReading(
  host: ReaderHost,
  element: DocumentElement,
  attribute: XmlAttribute,
  type: Type,
): Finding[] {
  const { name, value: written, valueSource: source } = attribute;
  const subject = `'${name}' of <${element.tagName}>`;
  const hint = `It is needed while the file is read, before any configurer's files are. Set it in the environment, or in the option 'propertySources'.`;
  const findings: Finding[] = [];
  let checked: string | undefined;
  try {
    const value = host.environment.resolveRequiredPlaceholders(written);
    checked = checkTypedValue(value, type, attribute, element, findings);
    host.afterPlaceholders(() => {
      const later = resolvedByConfigurers(host, written, source, []) ?? value;
      const message = `${subject} was taken as '${value}', but a configurer's file makes it '${shorten(later)}'.`;
      return later.trim() === value.trim() ? [] : [{ code: 'bad-value', message, source, hint }];
    });
  } catch (error) {
    const unresolved = withLocation(error, 'unresolved-placeholder', `${subject} cannot be resolved`, source);
    findings.push(...unresolved.map((finding) => ({ ...finding, hint })));
  }
  element.settleAttribute(attribute, checked);
  return findings;
}

import type { Finding } from '../../core/errors/problem.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { quotedList, shorten } from '../../core/text/words.js';
import type { XmlAttribute, XmlElement } from './document/xml-element.js';
import type { AttributeRule } from './vocabulary/vocabulary.js';

const BOOLEANS = ['true', 'false'];

/** Gives the value as handlers expect it. If the type does not allow it, gives nothing and adds a finding. */
export function checkTypedValue(
  text: string,
  type: NonNullable<AttributeRule['type']>,
  attribute: XmlAttribute,
  element: XmlElement,
  findings: Finding[],
): string | undefined {
  const value = text.trim();
  const allowed = type === 'boolean' ? BOOLEANS : type;
  if (allowed.includes(value)) return value;
  if (type === 'boolean' && (value === '1' || value === '0')) return String(value === '1');
  findings.push({
    code: 'invalid-xml',
    message: `'${attribute.name}' of <${element.tagName}> cannot be '${shorten(value)}'.`,
    source: attribute.valueSource,
    hint: didYouMean(value, allowed) ?? `It is ${quotedList(allowed, 'or')}.`,
  });
  return undefined;
}

import type { Finding } from '../../../core/errors/problem.js';
import { closest } from '../../../core/errors/suggest.js';
import { quotedList } from '../../../core/text/words.js';
import type { TypedPlaceholder } from '../bean-document.js';
import type { Attribute, Element } from '../document/element.js';
import { BEANS, XSI } from '../namespace-uris.js';
import { checkTypedValue } from '../typed-value.js';
import type { Note } from '../write-document.js';
import type { ElementRules } from './element-rules.js';
import type { AttributeRule } from './vocabulary.js';

/** What the check of a document's attributes knows, and what it finds. */
export interface AttributeCheck {
  readonly isLegacyFile: boolean;
  readonly findings: Finding[];
  readonly typedPlaceholders: Note<TypedPlaceholder>[];
}

/** Attributes of old Spring releases, and what has taken their place. */
const RETIRED: Partial<Record<string, string>> = {
  singleton: 'Write scope="singleton" or scope="prototype".',
  local: "Write 'bean' in its place.",
  'dependency-check': 'Remove it. To insist on a value, take it in the constructor.',
  'default-dependency-check': 'Remove it. To insist on a value, take it in the constructor.',
};

/**
 * Checks an element's attributes, and repairs them as a compiler does: a misspelt one gets the name that
 * was most likely meant and any other is dropped, so that one slip gives one problem.
 * Gives false if the element lacks what it cannot be read without.
 */
export function checkAttributes(element: Element, rules: ElementRules, check: AttributeCheck): boolean {
  const { attributes } = element;
  let requiredCount = 0;
  let dropped: Set<Attribute> | undefined;
  for (const attribute of attributes) {
    const rule = rules.attributes.get(attribute.name);
    const isKept = rule
      ? checkValue(attribute, element, rule, check)
      : checkUndeclared(attribute, element, rules, check);
    if (!isKept) (dropped ??= new Set()).add(attribute);
    else if (rule?.required) requiredCount++;
  }
  if (dropped) {
    element.attributes = attributes.filter((attribute) => !dropped.has(attribute));
    element.isDamaged = true;
  }
  return requiredCount === rules.required.length || checkRequired(element, rules, check);
}

function checkRequired(
  element: Element,
  { attributes: byName, required }: ElementRules,
  check: AttributeCheck,
): boolean {
  let complete = true;
  for (const name of required) {
    if (element.hasAttribute(name)) continue;
    check.findings.push({
      code: 'invalid-xml',
      message: `<${element.tagName}> needs the attribute '${name}'.`,
      source: element.source,
      hint: `Add ${name}="...". ${byName.get(name)?.doc}`,
    });
    complete = false;
  }
  return complete;
}

/** This and the other checks give false for an attribute that has to be dropped. */
function checkUndeclared(attribute: Attribute, element: Element, rules: ElementRules, check: AttributeCheck): boolean {
  const isForeign = attribute.namespaceURI !== '' && attribute.namespaceURI !== element.namespaceURI;
  if (attribute.namespaceURI === XSI || (isForeign && rules.takesForeignAttributes)) return true;
  const meant = nameMeant(attribute, element, [...rules.attributes.keys()], check);
  const rule = meant === undefined ? undefined : rules.attributes.get(meant);
  if (!rule) return false;
  Object.assign(attribute, { name: meant, localName: meant, namespaceURI: '' });
  return checkValue(attribute, element, rule, check);
}

function nameMeant(
  attribute: Attribute,
  element: Element,
  known: readonly string[],
  { isLegacyFile, findings }: AttributeCheck,
): string | undefined {
  const { name, localName, source } = attribute;
  const free = known.filter((candidate) => !element.hasAttribute(candidate));
  const isLocalReference = name === 'local' && free.includes('bean');
  const meant = isLocalReference ? 'bean' : free.includes(localName) ? localName : closest(localName, free);
  if (!(isLocalReference && isLegacyFile)) {
    const listing = known.length > 0 ? `It may have ${quotedList(known)}.` : 'It has no attributes.';
    const hint =
      (Object.hasOwn(RETIRED, name) ? RETIRED[name] : undefined) ?? (meant ? `Did you mean '${meant}'?` : listing);
    findings.push({
      code: 'unknown-attribute',
      message: `<${element.tagName}> has no attribute '${name}'.`,
      source,
      hint,
    });
  }
  return meant;
}

function checkValue(attribute: Attribute, element: Element, rule: AttributeRule, check: AttributeCheck): boolean {
  const { type } = rule;
  if (!type) return true;
  if (element.namespaceURI !== BEANS && hasPlaceholder(attribute.value)) {
    const isResolvedLate = rule.isResolvedLate ?? false;
    check.typedPlaceholders.push({ element, attribute: attribute.name, type, isResolvedLate });
    return true;
  }
  const value = checkTypedValue(attribute.value, type, attribute, element, check.findings);
  if (value !== undefined) attribute.value = value;
  return value !== undefined;
}

export function hasPlaceholder(text: string): boolean {
  return /\$\{.*\}/s.test(text);
}

import type { Finding } from '../../../core/errors/problem.js';
import { closest } from '../../../core/errors/suggest.js';
import { quotedList } from '../../../core/text/words.js';
import type { TypedPlaceholder } from '../bean-document.js';
import type { Attribute, Element } from '../document/xml-element.js';
import { BEANS, XSI } from '../namespace-uris.js';
import { checkTypedValue } from '../typed-value.js';
import type { Note } from '../write-document.js';
import { attributesOf, type AttributeRule, type ElementType } from './vocabulary.js';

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

interface Rules {
  readonly byName: ReadonlyMap<string, AttributeRule>;
  readonly required: readonly string[];
}

const rulesByType = new WeakMap<ElementType, Rules>();

function rulesOf(type: ElementType): Rules {
  let rules = rulesByType.get(type);
  if (!rules) {
    const byName = new Map(Object.entries(attributesOf(type)));
    rulesByType.set(
      type,
      (rules = { byName, required: [...byName.keys()].filter((name) => byName.get(name)?.required) }),
    );
  }
  return rules;
}

/**
 * Checks an element's attributes, and repairs them as a compiler does: a misspelt one gets the name that
 * was most likely meant and any other is dropped, so that one slip gives one problem.
 * Gives false if the element lacks what it cannot be read without.
 */
export function checkAttributes(element: Element, type: ElementType, check: AttributeCheck): boolean {
  const { byName, required } = rulesOf(type);
  const takesAnyText = ({ name }: Attribute): boolean => byName.has(name) && !byName.get(name)?.type;
  if (!element.attributes.every(takesAnyText)) repairAttributes(element, type, check);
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

function repairAttributes(element: Element, type: ElementType, check: AttributeCheck): void {
  const rules = rulesOf(type).byName;
  const kept: Attribute[] = [];
  for (const written of element.attributes) {
    const isForeign = written.namespaceURI !== '' && written.namespaceURI !== element.namespaceURI;
    if (written.namespaceURI === XSI || (isForeign && type.foreignAttributes)) {
      kept.push(written);
      continue;
    }
    const attribute = rules.has(written.name) ? written : rename(written, element, [...rules.keys()], check);
    const checked = attribute && checkValue(attribute, element, rules.get(attribute.name), check);
    if (checked) kept.push(checked);
  }
  element.isDamaged ||= kept.length < element.attributes.length;
  element.attributes = kept;
}

function rename(
  attribute: Attribute,
  element: Element,
  known: readonly string[],
  { isLegacyFile, findings }: AttributeCheck,
): Attribute | undefined {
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
  return meant === undefined ? undefined : { ...attribute, name: meant, localName: meant, namespaceURI: '' };
}

function checkValue(
  attribute: Attribute,
  element: Element,
  rule: AttributeRule | undefined,
  { findings, typedPlaceholders }: AttributeCheck,
): Attribute | undefined {
  if (!rule?.type) return attribute;
  const { type, isResolvedLate = false } = rule;
  if (element.namespaceURI !== BEANS && hasPlaceholder(attribute.value)) {
    typedPlaceholders.push({ element, attribute: attribute.name, type, isResolvedLate });
    return attribute;
  }
  const value = checkTypedValue(attribute.value, type, attribute, element, findings);
  return value === undefined ? undefined : { ...attribute, value };
}

export function hasPlaceholder(text: string): boolean {
  return /\$\{.*\}/s.test(text);
}

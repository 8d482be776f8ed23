import type { BeanDefinition } from '../../../beans/definition/bean-definition.js';
import type { BeanEntry, BeanValue } from '../../../beans/definition/bean-value.js';
import type { XmlAttribute, XmlElement } from '../document/xml-element.js';
import { BEANS } from '../namespace-uris.js';
import { parseCustomElement } from '../namespaces/handler-calls.js';
import { readInnerBean } from './bean-element.js';
import { flag, type Block } from './block.js';

/** The attributes and children that may give one value, of which exactly one must. */
interface Choice {
  /** How messages speak of what needs the value. */
  readonly subject: string;
  readonly text: string;
  readonly reference: string;
  readonly children: readonly XmlElement[];
  readonly type?: string;
}

/** Stands in for a value that could not be read, so that reading and linking can go on. */
function unreadable({ source }: { source: XmlElement['source'] }): BeanValue {
  return { kind: 'object', value: null, source };
}

export function textIn({ value, valueSource }: XmlAttribute, type?: string): BeanValue {
  return { kind: 'text', text: value, type, source: valueSource };
}

export function referenceIn(block: Block, attribute: XmlAttribute, toParent = false): BeanValue {
  const name = attribute.value.trim();
  if (name !== '') return { kind: 'reference', name, toParent, source: attribute.valueSource };
  block.report('bad-definition', `'${attribute.name}' is empty.`, attribute, 'Name a bean. For no bean, use <null/>.');
  return unreadable(attribute);
}

export function typeIn(element: XmlElement, attribute: string): string | undefined {
  return element.getAttribute(attribute).trim() || undefined;
}

function valueChildren({ children }: XmlElement): readonly XmlElement[] {
  return children.length === 0 ? children : children.filter(isValue);
}

function isValue({ namespaceURI, localName }: XmlElement): boolean {
  return namespaceURI !== BEANS || !['description', 'meta', 'key'].includes(localName);
}

/** The value of a `<property>` or a `<constructor-arg>`. */
export function readSingleValue(
  block: Block,
  element: XmlElement,
  owner: BeanDefinition,
  subject: string,
): BeanValue | Promise<BeanValue> {
  return readChoice(block, element, owner, {
    subject,
    text: 'value',
    reference: 'ref',
    children: valueChildren(element),
  });
}

function readChoice(
  block: Block,
  element: XmlElement,
  owner: BeanDefinition,
  choice: Choice,
): BeanValue | Promise<BeanValue> {
  const text = element.getAttributeNode(choice.text);
  const reference = element.getAttributeNode(choice.reference);
  const child = choice.children[0];
  if (text ? (reference ?? child) : reference && child) {
    const given = [text && `'${text.name}'`, reference && `'${reference.name}'`, child && `<${child.tagName}>`];
    const both = given.filter(Boolean).slice(0, 2).join(' and ');
    block.report('bad-definition', `${choice.subject} has both ${both}.`, element, 'Keep one.');
  } else if (text) return textIn(text, choice.type);
  else if (reference) return referenceIn(block, reference);
  else if (child) return readValueElement(block, child, owner, choice.type);
  else if (!element.isDamaged) {
    block.report(
      'bad-definition',
      `${choice.subject} has no value.`,
      element,
      `Give it '${choice.text}', '${choice.reference}' or a child element.`,
    );
  }
  return unreadable(element);
}

/** `type` applies if the element is a `<value>` that states none. */
export async function readValueElement(
  block: Block,
  element: XmlElement,
  owner: BeanDefinition,
  type?: string,
): Promise<BeanValue> {
  const { source, localName } = element;
  if (element.namespaceURI !== BEANS) {
    const definition = await parseCustomElement(block, element, owner);
    return definition ? { kind: 'bean', definition, source } : unreadable(element);
  }
  switch (localName) {
    case 'bean':
      return readInnerBean(block, element, owner);
    case 'ref':
      return readRef(block, element, owner);
    case 'idref':
      return {
        kind: 'idref',
        name: element.getAttribute('bean').trim(),
        source: element.getAttributeNode('bean')?.valueSource,
      };
    case 'value':
      return { kind: 'text', text: element.textContent, type: typeIn(element, 'type') ?? type, source };
    case 'null':
      return { kind: 'object', value: null, source };
    case 'array':
      return readCollection(block, 'list', element, owner);
    case 'list':
    case 'set':
    case 'map':
    case 'props':
      return readCollection(block, localName, element, owner);
    default:
      block.report(
        'invalid-xml',
        `<${element.tagName}> cannot stand as a value.`,
        element,
        'Use <value>, <ref>, <bean> or a collection.',
      );
      return unreadable(element);
  }
}

function readRef(block: Block, element: XmlElement, owner: BeanDefinition): BeanValue | Promise<BeanValue> {
  const [bean, parent] = [element.getAttributeNode('bean'), element.getAttributeNode('parent')];
  if (parent && !bean) return referenceIn(block, parent, true);
  if (bean ?? element.isDamaged)
    return readChoice(block, element, owner, { subject: '<ref>', text: 'parent', reference: 'bean', children: [] });
  block.report('bad-definition', `<${element.tagName}> names no bean.`, element, "Give it 'bean' or 'parent'.");
  return unreadable(element);
}

export async function readCollection(
  block: Block,
  kind: 'list' | 'set' | 'map' | 'props',
  element: XmlElement,
  owner: BeanDefinition,
): Promise<BeanValue> {
  const common = { merge: flag(element.getAttribute('merge')) ?? block.defaults.merge, source: element.source };
  const type = typeIn(element, 'value-type');
  if (kind === 'props')
    return { kind, entries: element.getChildren('prop').map((prop) => readProp(prop, type)), ...common };
  if (kind === 'map') {
    const entries: BeanEntry[] = [];
    for (const entry of element.getChildren('entry')) entries.push(await readEntry(block, entry, element, owner));
    return { kind, entries, ...common };
  }
  const items: BeanValue[] = [];
  for (const child of valueChildren(element)) items.push(await readValueElement(block, child, owner, type));
  return { kind, items, ...common };
}

function readProp(prop: XmlElement, type: string | undefined): BeanEntry {
  const { source } = prop;
  return {
    key: { kind: 'text', text: prop.getAttribute('key'), source },
    value: { kind: 'text', text: prop.textContent.trim(), type, source },
  };
}

async function readEntry(block: Block, entry: XmlElement, map: XmlElement, owner: BeanDefinition): Promise<BeanEntry> {
  const ownType = entry.getAttributeNode('value-type');
  if (ownType && !entry.hasAttribute('value')) {
    block.report(
      'bad-definition',
      "'value-type' of an entry needs its 'value' attribute.",
      ownType,
      "On a <value> element, write 'type'.",
    );
  }
  const key = await readChoice(block, entry, owner, {
    subject: "The entry's key",
    text: 'key',
    reference: 'key-ref',
    children: entry.getChildren('key').flatMap(valueChildren),
    type: typeIn(map, 'key-type'),
  });
  const value = await readChoice(block, entry, owner, {
    subject: key.kind === 'text' ? `The entry '${key.text}'` : 'The entry',
    text: 'value',
    reference: 'value-ref',
    children: valueChildren(entry),
    type: typeIn(entry, 'value-type') ?? typeIn(map, 'value-type'),
  });
  return { key, value };
}

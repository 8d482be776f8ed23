import type { BeanDefinition, BeanDefinitionHolder, BeanQualifier } from '../../../beans/definition/bean-definition.js';
import type { BeanValue } from '../../../beans/definition/bean-value.js';
import { positionOfProperty } from '../../../beans/definition/property-positions.js';
import type { MaybePromise } from '../../../core/runtime/objects.js';
import { splitNames } from '../../../core/text/words.js';
import type { XmlElement } from '../document/xml-element.js';
import { BEANS } from '../namespace-uris.js';
import { decorate, isCustom } from '../namespaces/handler-calls.js';
import { definitionFromAttributes } from './bean-attributes.js';
import type { Block } from './block.js';
import { readSingleValue, typeIn } from './value-elements.js';

/** Reads a `<bean>` at the top level, and registers it. */
export async function readBean(block: Block, element: XmlElement): Promise<void> {
  const { definitions } = block.host;
  const holder = await readHolder(block, element);
  const isFirstUse = claimNames(block, element, holder);
  if (holder.name === '') {
    const { beanClassName } = holder.definition;
    holder.name = definitions.generateName(holder.definition);
    // The first nameless bean of a class also answers to the name of the class.
    if (beanClassName !== undefined && !definitions.isNameInUse(beanClassName)) holder.aliases.push(beanClassName);
  }
  const { name, aliases, definition } = isDecorated(element) ? await decorate(block, element, holder) : holder;
  if (!isFirstUse) return;
  definitions.register(name, definition);
  for (const alias of aliases) definitions.registerAlias(name, alias, element.source);
}

export async function readInnerBean(block: Block, element: XmlElement, owner: BeanDefinition): Promise<BeanValue> {
  const { name, definition } = await decorate(block, element, await readHolder(block, element), owner);
  return { kind: 'bean', definition, name: name || undefined, source: element.source };
}

function isDecorated({ attributes, children }: XmlElement): boolean {
  return attributes.some(isCustom) || children.some(({ namespaceURI }) => namespaceURI !== BEANS);
}

async function readHolder(block: Block, element: XmlElement): Promise<BeanDefinitionHolder> {
  const names = splitNames(element.getAttribute('name'));
  const name = element.getAttribute('id').trim() || (names[0] ?? '');
  const aliases = names.filter((alias, index) => alias !== name && names.indexOf(alias) === index);
  const definition = definitionFromAttributes(element, name, block.defaults);
  const bean = name ? `'${name}'` : 'this bean';
  for (const child of element.children) {
    if (child.namespaceURI !== BEANS) continue;
    const read =
      child.localName === 'constructor-arg' ? readArgument : child.localName === 'property' ? readProperty : undefined;
    if (!read) readDetail(child, definition);
    const waiting = read?.(block, child, definition, bean);
    if (waiting) await waiting;
  }
  // An array that has grown keeps room for sixteen more.
  definition.constructorArgumentValues = definition.constructorArgumentValues.slice();
  definition.propertyValues = definition.propertyValues.slice();
  return { name, aliases, definition };
}

function claimNames(block: Block, element: XmlElement, { name, aliases }: BeanDefinitionHolder): boolean {
  const names = name === '' ? [] : [name, ...aliases];
  const taken = names.find((candidate) => block.usedNames.has(candidate));
  if (taken !== undefined) {
    const message = `The name '${taken}' is already used on line ${block.usedNames.get(taken)?.line}.`;
    block.report('duplicate-name', message, element, 'Rename one of the two beans, or remove it.');
  }
  for (const used of names) if (!block.usedNames.has(used)) block.usedNames.set(used, element.source);
  return taken !== name;
}

/** Most values are attributes, and a promise for each would take a good part of the time to read a file. */
function onceRead(value: MaybePromise<BeanValue>, use: (value: BeanValue) => void): Promise<void> | undefined {
  if (value instanceof Promise) return value.then(use);
  use(value);
  return undefined;
}

function readArgument(
  block: Block,
  element: XmlElement,
  owner: BeanDefinition,
  bean: string,
): Promise<void> | undefined {
  const read = readSingleValue(block, element, owner, `An argument of ${bean}`);
  return onceRead(read, (value) => addArgument(block, element, owner, bean, value));
}

function addArgument(block: Block, element: XmlElement, owner: BeanDefinition, bean: string, value: BeanValue): void {
  const indexText = element.getAttribute('index').trim();
  const index = indexText === '' ? undefined : Number(indexText);
  const name = typeIn(element, 'name');
  const at = element.getAttributeNode('index') ?? element;
  if (index !== undefined && !/^\d+$/.test(indexText)) {
    block.report(
      'bad-argument',
      `An argument of ${bean} has the index '${indexText}'.`,
      at,
      'An index is a whole number from 0.',
    );
  } else if (index !== undefined && owner.constructorArgumentValues.some((other) => other.index === index)) {
    block.report(
      'bad-argument',
      `Two arguments of ${bean} have the index ${index}.`,
      at,
      'Give each an index of its own.',
    );
  } else {
    owner.constructorArgumentValues.push({ value, index, name, type: typeIn(element, 'type'), source: element.source });
  }
}

export async function readProperties(block: Block, element: XmlElement, owner: BeanDefinition): Promise<void> {
  for (const property of element.getChildren('property'))
    await readProperty(block, property, owner, `<${element.tagName}>`);
}

function readProperty(
  block: Block,
  element: XmlElement,
  owner: BeanDefinition,
  bean: string,
): Promise<void> | undefined {
  const subject = `The property '${element.getAttribute('name').trim()}' of ${bean}`;
  return onceRead(readSingleValue(block, element, owner, subject), (value) =>
    addProperty(block, element, owner, subject, value),
  );
}

function addProperty(
  block: Block,
  element: XmlElement,
  owner: BeanDefinition,
  subject: string,
  value: BeanValue,
): void {
  const name = element.getAttribute('name').trim();
  const earlier = owner.propertyValues[positionOfProperty(owner.propertyValues, name)];
  if (earlier) {
    block.report(
      'bad-property',
      `${subject} is already set on line ${earlier.source?.line}.`,
      element,
      'Remove one of the two.',
    );
  } else {
    owner.propertyValues.push({ name, value, source: element.getAttributeNode('name')?.valueSource });
  }
}

function readDetail(element: XmlElement, owner: BeanDefinition): void {
  const { localName, source } = element;
  if (localName === 'description') owner.description = element.textContent.trim();
  else if (localName === 'meta')
    (owner.attributes ??= new Map()).set(element.getAttribute('key'), element.getAttribute('value'));
  else if (localName === 'qualifier') owner.qualifiers.push(readQualifier(element));
  else {
    const [kind, attribute] =
      localName === 'lookup-method' ? (['lookup', 'bean'] as const) : (['replace', 'replacer'] as const);
    owner.methodOverrides.push({
      kind,
      methodName: element.getAttribute('name').trim(),
      beanName: element.getAttribute(attribute).trim(),
      source,
    });
  }
}

function readQualifier(element: XmlElement): BeanQualifier {
  const pairs = element
    .getChildren('attribute')
    .map((child) => [child.getAttribute('key'), child.getAttribute('value')] as const);
  const value = element.getAttribute('value');
  return {
    type: typeIn(element, 'type') ?? 'Qualifier',
    attributes: { ...(value && { value }), ...Object.fromEntries(pairs) },
  };
}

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

// Most beans need no handler, and a promise for each would take a good part of the time to read a file.
// So these functions give one only where they have to wait.

/** Reads a `<bean>` at the top level, and registers it. */
export function readBean(block: Block, element: XmlElement): Promise<void> | undefined {
  const holder = holderFromAttributes(block, element);
  const waiting = readChildren(block, element, holder, 0);
  return waiting ? waiting.then(() => addBean(block, element, holder)) : addBean(block, element, holder);
}

export async function readInnerBean(block: Block, element: XmlElement, owner: BeanDefinition): Promise<BeanValue> {
  const holder = holderFromAttributes(block, element);
  await readChildren(block, element, holder, 0);
  const { name, definition } = await decorate(block, element, holder, owner);
  return { kind: 'bean', definition, name: name || undefined, source: element.source };
}

function addBean(block: Block, element: XmlElement, holder: BeanDefinitionHolder): Promise<void> | undefined {
  const { definitions } = block.host;
  const isFirstUse = claimNames(block, element, holder);
  if (holder.name === '') {
    const { beanClassName } = holder.definition;
    holder.name = definitions.generateName(holder.definition);
    // The first nameless bean of a class also answers to the name of the class.
    if (beanClassName !== undefined && !definitions.isNameInUse(beanClassName)) holder.aliases.push(beanClassName);
  }
  return onceRead(isDecorated(element) ? decorate(block, element, holder) : holder, ({ name, aliases, definition }) => {
    if (!isFirstUse) return;
    definitions.register(name, definition);
    for (const alias of aliases) definitions.registerAlias(name, alias, element.source);
  });
}

function isDecorated({ attributes, children }: XmlElement): boolean {
  return attributes.some(isCustom) || children.some(({ namespaceURI }) => namespaceURI !== BEANS);
}

function holderFromAttributes(block: Block, element: XmlElement): BeanDefinitionHolder {
  const names = splitNames(element.getAttribute('name'));
  const name = element.getAttribute('id').trim() || (names[0] ?? '');
  const aliases = names.filter((alias, index) => alias !== name && names.indexOf(alias) === index);
  return { name, aliases, definition: definitionFromAttributes(element, name, block.defaults) };
}

function readChildren(
  block: Block,
  element: XmlElement,
  holder: BeanDefinitionHolder,
  first: number,
): Promise<void> | undefined {
  const { name, definition } = holder;
  const { children } = element;
  const bean = name ? `'${name}'` : 'this bean';
  for (let index = first; index < children.length; index++) {
    const child = children[index];
    if (child?.namespaceURI !== BEANS) continue;
    const read =
      child.localName === 'constructor-arg' ? readArgument : child.localName === 'property' ? readProperty : undefined;
    if (!read) readDetail(child, definition);
    const waiting = read?.(block, child, definition, bean);
    if (waiting) return waiting.then(() => readChildren(block, element, holder, index + 1));
  }
  // An array that has grown keeps room for sixteen more.
  definition.constructorArgumentValues = definition.constructorArgumentValues.slice();
  definition.propertyValues = definition.propertyValues.slice();
  return undefined;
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

function onceRead<T>(value: MaybePromise<T>, use: (value: T) => void): Promise<void> | undefined {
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

import type { BeanDefinition, BeanDefinitionHolder, BeanQualifier } from '../../../beans/definition/bean-definition.js';
import type { BeanValue } from '../../../beans/definition/bean-value.js';
import { positionOfProperty } from '../../../beans/definition/property-positions.js';
import type { MaybePromise } from '../../../core/runtime/objects.js';
import type { XmlElement } from '../document/xml-element.js';
import { BEANS } from '../namespace-uris.js';
import { decorate, isCustom } from '../namespaces/handler-calls.js';
import { holderFromAttributes } from './bean-attributes.js';
import type { Block } from './block.js';
import { readSingleValue, typeIn } from './value-elements.js';

// Most beans need no handler, and a promise for each would take a good part of the time to read a file.
// So these functions give one only where they have to wait.

/** Reads a `<bean>` at the top level, and registers it. */
export function readBean(block: Block, element: XmlElement): Promise<void> | undefined {
  const holder = holderFromAttributes(element, block.defaults);
  const waiting = readChildren(block, element, holder, 0);
  return waiting ? waiting.then(() => addBean(block, element, holder)) : addBean(block, element, holder);
}

export async function readInnerBean(block: Block, element: XmlElement, owner: BeanDefinition): Promise<BeanValue> {
  const holder = holderFromAttributes(element, block.defaults);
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
  if (isDecorated(element))
    return decorate(block, element, holder).then((decorated) => {
      if (isFirstUse) register(block, element, decorated);
    });
  if (isFirstUse) register(block, element, holder);
  return undefined;
}

function register({ host }: Block, element: XmlElement, { name, aliases, definition }: BeanDefinitionHolder): void {
  host.definitions.register(name, definition);
  for (const alias of aliases) host.definitions.registerAlias(name, alias, element.source);
}

function isDecorated({ attributes, children }: XmlElement): boolean {
  return attributes.some(isCustom) || children.some(({ namespaceURI }) => namespaceURI !== BEANS);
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
  if (name === '') return true;
  const { usedNames } = block;
  const taken = usedNames.has(name) ? name : aliases.find((alias) => usedNames.has(alias));
  if (taken !== undefined) {
    const message = `The name '${taken}' is already used on line ${usedNames.get(taken)?.line}.`;
    block.report('duplicate-name', message, element, 'Rename one of the two beans, or remove it.');
  }
  if (taken !== name) usedNames.set(name, element.source);
  for (const alias of aliases) if (!usedNames.has(alias)) usedNames.set(alias, element.source);
  return taken !== name;
}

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
  const indexAttribute = element.getAttributeNode('index');
  const indexText = indexAttribute?.value.trim() ?? '';
  const index = indexText === '' ? undefined : Number(indexText);
  const name = typeIn(element, 'name');
  const at = indexAttribute ?? element;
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
  const attribute = element.getAttributeNode('name');
  const name = attribute?.value.trim() ?? '';
  const subject = `The property '${name}' of ${bean}`;
  return onceRead(readSingleValue(block, element, owner, subject), (value) => {
    const position = positionOfProperty(owner.propertyValues, name);
    if (position === -1) {
      owner.propertyValues.push({ name, value, source: attribute?.valueSource });
    } else {
      const message = `${subject} is already set on line ${owner.propertyValues[position]?.source?.line}.`;
      block.report('bad-property', message, element, 'Remove one of the two.');
    }
  });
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

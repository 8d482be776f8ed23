import type { BeanDefinitionRegistry } from '../../../beans/bean-factory.js';
import { BeanDefinitionBuilder } from '../../../beans/definition/bean-definition-builder.js';
import {
  emptyDefinition,
  isBeanDefinition,
  type BeanDefinition,
  type BeanDefinitionHolder,
} from '../../../beans/definition/bean-definition.js';
import type { BeanValue } from '../../../beans/definition/bean-value.js';
import { notLoaded } from '../../../beans/link/outline.js';
import { whenLoaded } from '../../../core/async/loading.js';
import { run } from '../../../core/async/task.js';
import { errorOf, findingsOf, refusal, withLocation } from '../../../core/errors/beans-error.js';
import type { Source } from '../../../core/places/source.js';
import { isObject, methodOf } from '../../../core/runtime/objects.js';
import type { Environment } from '../../../env/environment.js';
import { readProperties } from '../beans/bean-element.js';
import type { Block } from '../beans/block.js';
import { readCollection, readValueElement, referenceIn, textIn } from '../beans/value-elements.js';
import type { XmlAttribute, XmlElement } from '../document/xml-element.js';
import { isReservedNamespace, XML, XSI } from '../namespace-uris.js';
import { remedyForUnsupported } from '../unsupported-elements.js';
import type { NamespaceHandler, ParserContext } from './namespace-handler.js';
import { NamespaceResolver } from './namespace-resolver.js';

type Node = XmlElement | XmlAttribute;

/** Has a custom element read by its handler. `owner` is the bean in which it stands as a value, if any. */
export async function parseCustomElement(
  block: Block,
  element: XmlElement,
  owner?: BeanDefinition,
): Promise<BeanDefinition | undefined> {
  const context = new HandlerCall(block, element, owner);
  const result: unknown = await context.run((handler) => {
    if (!methodOf(handler, 'parse')) throw misplaced(element, 'only directly inside a <bean>');
    return handler.parse(element, context);
  });
  if (context.failed && !owner) block.problems.noteLostDefinitions();
  const definition = result instanceof BeanDefinitionBuilder ? result.getBeanDefinition() : result;
  if (isBeanDefinition(definition)) {
    definition.source ??= element.source;
    return definition;
  }
  if (owner && !context.failed) {
    block.report(
      'handler-failed',
      `<${element.tagName}> stands as a value, but its parser gave no bean definition.`,
      element,
      'Move it to the top level.',
    );
  }
  return undefined;
}

/** Has the custom attributes and children of a `<bean>` applied to it by their handlers. */
export async function decorate(
  block: Block,
  element: XmlElement,
  original: BeanDefinitionHolder,
  owner?: BeanDefinition,
): Promise<BeanDefinitionHolder> {
  // Spring meets attributes in the order of their names, and that decides in which order beans are built.
  const attributes = element.attributes.filter(isCustom).sort((a, b) => (a.name < b.name ? -1 : 1));
  let holder = original;
  for (const node of [
    ...attributes,
    ...element.children.filter((child) => child.namespaceURI !== element.namespaceURI),
  ]) {
    const context = new HandlerCall(block, node, owner);
    const current = holder;
    const result: unknown = await context.run((handler) => {
      if (!handler.decorate) throw misplaced(node, 'only at the top level or as a value');
      return handler.decorate(node, current, context);
    });
    if (isObject(result) && isBeanDefinition(result.definition)) holder = { ...holder, ...result };
    else if (isBeanDefinition(result)) holder = { ...holder, definition: result };
    holder.definition.source ??= element.source;
  }
  return holder;
}

export function isCustom({ namespaceURI }: XmlAttribute): boolean {
  return namespaceURI !== '' && namespaceURI !== XSI && namespaceURI !== XML;
}

function nameOf(node: Node): string {
  return 'tagName' in node ? node.tagName : node.name;
}

function misplaced(node: Node, where: string): Error {
  return refusal('invalid-xml', `'${nameOf(node)}' cannot stand here.`, {
    source: node.source,
    hint: `Its handler reads ${where}.`,
  });
}

/** One call of a handler, and the context that the handler is given for it. */
class HandlerCall implements ParserContext {
  failed = false;
  readonly #block: Block;
  readonly #node: Node;
  readonly #owner: BeanDefinition | undefined;
  #registry: BeanDefinitionRegistry | undefined;

  constructor(block: Block, node: Node, owner: BeanDefinition | undefined) {
    this.#block = block;
    this.#node = node;
    this.#owner = owner;
  }

  async run(use: (handler: NamespaceHandler) => unknown): Promise<unknown> {
    const node = this.#node;
    const { namespaceURI, source } = node;
    const resolver = NamespaceResolver.of(this.#block.host);
    const { folder } = this.#block;
    try {
      const hint = remedyForUnsupported(node);
      if (hint !== undefined) {
        if (!this.#block.host.classes.loadsCode) return this.#leaveUnread();
        throw refusal('unknown-element', `Spring's <${nameOf(node)}> has no counterpart here.`, { source, hint });
      }
      const handler = resolver.handlerFor(namespaceURI, folder);
      if (handler) return await use(await handler);
      // As in Spring, other tools may put attributes of their own on a bean.
      if ('tagName' in node || isReservedNamespace(namespaceURI))
        throw resolver.unknown(namespaceURI, nameOf(node), source, folder);
      this.warning(`'${node.name}' has no effect: the namespace '${namespaceURI}' has no handler.`);
    } catch (error) {
      const code = findingsOf(error)?.[0]?.code;
      if (!this.#block.host.classes.loadsCode && (code === 'not-loaded' || code === 'unknown-namespace'))
        return this.#leaveUnread();
      // A handler that stumbles over what has been reported adds nothing to that.
      const isExplained = this.failed || ('isDamaged' in node && node.isDamaged);
      if (!isExplained)
        this.#block.problems.add(
          ...withLocation(error, 'handler-failed', `The handler of '${nameOf(node)}' failed`, source),
        );
      this.failed = true;
    }
    return undefined;
  }

  /** Where no code is loaded, an element that needs some stands for a bean of which only the id is known. */
  #leaveUnread(): BeanDefinition | undefined {
    const node = this.#node;
    const what = 'tagName' in node ? `<${node.tagName}>` : `The attribute '${node.name}'`;
    this.#block.host.journal?.push({ kind: 'unread', what, source: node.source });
    if (!('tagName' in node) || this.#isDecorating) return undefined;
    const definition = { ...emptyDefinition(node.source), instanceSupplier: notLoaded };
    const id = node.getAttribute('id').trim();
    if (id !== '' && !this.#owner) this.#block.host.definitions.register(id, definition);
    return definition;
  }

  get #isDecorating(): boolean {
    return 'parent' in this.#node && this.#node.parent?.localName === 'bean';
  }

  get registry(): BeanDefinitionRegistry {
    return (this.#registry ??= placedRegistry(this.#block, this.#node.source));
  }

  getRegistry(): BeanDefinitionRegistry {
    return this.registry;
  }

  getEnvironment(): Environment {
    return this.#block.host.environment;
  }

  isNested(): boolean {
    return this.#owner !== undefined;
  }

  getContainingBeanDefinition(): BeanDefinition | undefined {
    return this.#owner;
  }

  isDefaultLazyInit(): boolean {
    return this.#block.defaults.lazyInit;
  }

  error(message: string, node: Node = this.#node): void {
    this.failed = true;
    this.#block.report('bad-definition', message, node);
  }

  warning(message: string, node: Node = this.#node): void {
    this.#block.host.warn(message, node.source);
  }

  generateBeanName(definition: BeanDefinition): string {
    return this.#block.host.definitions.generateName(definition);
  }

  registerWithGeneratedName(definition: BeanDefinition): string {
    const name = this.generateBeanName(definition);
    this.registry.registerBeanDefinition(name, definition);
    return name;
  }

  async loadClass({ value, valueSource }: XmlAttribute): Promise<unknown> {
    const { classes, environment } = this.#block.host;
    try {
      return await run(
        whenLoaded(() => classes.get(environment.resolveRequiredPlaceholders(value).trim(), valueSource).value),
      );
    } catch (error) {
      throw errorOf(withLocation(error, 'no-such-class', `'${value}' cannot be loaded`, valueSource));
    }
  }

  attributeValue(node: XmlAttribute): BeanValue {
    return textIn(node);
  }

  attributeReference(node: XmlAttribute): BeanValue {
    return referenceIn(this.#block, node);
  }

  parsePropertySubElement(element: XmlElement, owner: BeanDefinition): Promise<BeanValue> {
    return readValueElement(this.#block, element, owner);
  }

  parsePropertyElements(element: XmlElement, owner: BeanDefinition): Promise<void> {
    return readProperties(this.#block, element, owner);
  }

  parseCollection(
    kind: 'list' | 'set' | 'map' | 'props',
    element: XmlElement,
    owner: BeanDefinition,
  ): Promise<BeanValue> {
    return readCollection(this.#block, kind, element, owner);
  }

  parseCustomElement(element: XmlElement, owner?: BeanDefinition): Promise<BeanDefinition | undefined> {
    return parseCustomElement(this.#block, element, owner);
  }
}

/** The context's registry, but what is registered through it has the element's place and not that of the handler's code. */
function placedRegistry({ host }: Block, source: Source): BeanDefinitionRegistry {
  const placed: Partial<BeanDefinitionRegistry> = {
    registerBeanDefinition(name, definition) {
      if (isBeanDefinition(definition)) definition.source ??= source;
      host.definitions.register(name, definition);
    },
    registerAlias(name, alias) {
      host.definitions.registerAlias(name, alias, source);
    },
  };
  return new Proxy(host.registry, {
    get: (registry, key) => methodOf(placed, key) ?? methodOf(registry, key)?.bind(registry),
  });
}

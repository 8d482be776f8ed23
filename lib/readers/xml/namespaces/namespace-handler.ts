import type { BeanDefinitionRegistry } from '../../../beans/bean-factory.js';
import type { BeanDefinition, BeanDefinitionHolder } from '../../../beans/definition/bean-definition.js';
import type { BeanValue } from '../../../beans/definition/bean-value.js';
import type { MaybePromise } from '../../../core/runtime/objects.js';
import type { Environment } from '../../../env/environment.js';
import type { XmlAttribute, XmlElement } from '../document/xml-element.js';

/** What a function may give where giving nothing is fine. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- lets a method simply have no `return`
export type Optional<T> = MaybePromise<T | null | undefined | void>;

/** Reads the elements and attributes of one XML namespace. What a method throws is reported at the element's place. */
export interface NamespaceHandler extends BeanDefinitionParser, Partial<BeanDefinitionDecorator> {
  /** The XSD, as a file URL or a path. Without one, `META-INF/spring.schemas` is asked. */
  readonly schema?: string | URL;
  /** Called once, before the handler's first element. */
  init?(): unknown;
}

export interface BeanDefinitionParser {
  /**
   * Called for an element at the top level, where the parser registers what it defines and the result is
   * not used, and for one that stands as a value, where the result is the inner bean.
   */
  parse(element: XmlElement, context: ParserContext): Optional<BeanDefinition>;
}

export interface BeanDefinitionDecorator {
  /**
   * Called for an attribute or a child element of a `<bean>`, once that is read and before it is registered.
   * Change the holder's definition, or give another holder to be registered in its place.
   */
  decorate(
    node: XmlElement | XmlAttribute,
    holder: BeanDefinitionHolder,
    context: ParserContext,
  ): Optional<BeanDefinitionHolder>;
}

/** What a handler can ask of the reader, while it is at one element. */
export interface ParserContext {
  /** What is registered here without a place of its own gets the element's. */
  readonly registry: BeanDefinitionRegistry;
  /** The same as `registry`, under Spring's name. */
  getRegistry(): BeanDefinitionRegistry;
  getEnvironment(): Environment;
  /** Whether the element stands as a value inside a bean. */
  isNested(): boolean;
  getContainingBeanDefinition(): BeanDefinition | undefined;
  isDefaultLazyInit(): boolean;

  /** Reports a problem at a node, by default the one being read. Reading goes on, to find the others too. */
  error(message: string, node?: XmlElement | XmlAttribute): void;
  warning(message: string, node?: XmlElement | XmlAttribute): void;

  /** A free name, such as `Mailer#0`. */
  generateBeanName(definition: BeanDefinition): string;
  registerWithGeneratedName(definition: BeanDefinition): string;

  /** Imports what an attribute names, as a `class` attribute would: a class, an annotation, a token. */
  loadClass(attribute: XmlAttribute): Promise<unknown>;

  /** The attribute's text as a value that keeps the attribute's own place, for `addPropertyValue` and the like. */
  attributeValue(attribute: XmlAttribute): BeanValue;
  /** The bean that the attribute names, likewise. */
  attributeReference(attribute: XmlAttribute): BeanValue;
  /** Reads a child that stands for a value: `<bean>`, `<ref>`, `<value>`, a collection, or a custom element. */
  parsePropertySubElement(element: XmlElement, owner: BeanDefinition): Promise<BeanValue>;
  /** Reads an element's `<property>` children into a definition. */
  parsePropertyElements(element: XmlElement, owner: BeanDefinition): Promise<void>;
  /** Reads an element's children as those of the collection. */
  parseCollection(
    kind: 'list' | 'set' | 'map' | 'props',
    element: XmlElement,
    owner: BeanDefinition,
  ): Promise<BeanValue>;
  /** Reads a custom element with its handler: as an inner bean of `owner`, or without one as at the top level. */
  parseCustomElement(element: XmlElement, owner?: BeanDefinition): Promise<BeanDefinition | undefined>;
}

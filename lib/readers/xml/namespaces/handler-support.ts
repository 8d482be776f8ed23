import type { BeanDefinition, BeanDefinitionHolder } from '../../../beans/definition/bean-definition.js';
import { refusal } from '../../../core/errors/beans-error.js';
import { didYouMean } from '../../../core/errors/suggest.js';
import { quotedList } from '../../../core/text/words.js';
import type { XmlAttribute, XmlElement } from '../document/xml-element.js';
import type {
  BeanDefinitionDecorator,
  BeanDefinitionParser,
  NamespaceHandler,
  Optional,
  ParserContext,
} from './namespace-handler.js';

/** A handler that passes each element and attribute to the parser or decorator registered for its local name. */
export abstract class NamespaceHandlerSupport implements NamespaceHandler {
  readonly #parsers = new Map<string, BeanDefinitionParser>();
  readonly #elementDecorators = new Map<string, BeanDefinitionDecorator>();
  readonly #attributeDecorators = new Map<string, BeanDefinitionDecorator>();

  /** Registers the parsers and decorators. */
  abstract init(): unknown;

  parse(element: XmlElement, context: ParserContext): Optional<BeanDefinition> {
    return find(this.#parsers, element, 'here').parse(element, context);
  }

  decorate(
    node: XmlElement | XmlAttribute,
    holder: BeanDefinitionHolder,
    context: ParserContext,
  ): Optional<BeanDefinitionHolder> {
    const decorators = 'tagName' in node ? this.#elementDecorators : this.#attributeDecorators;
    return find(decorators, node, 'directly on a <bean>').decorate(node, holder, context);
  }

  protected registerBeanDefinitionParser(elementName: string, parser: BeanDefinitionParser): void {
    this.#parsers.set(elementName, parser);
  }

  protected registerBeanDefinitionDecorator(elementName: string, decorator: BeanDefinitionDecorator): void {
    this.#elementDecorators.set(elementName, decorator);
  }

  protected registerBeanDefinitionDecoratorForAttribute(
    attributeName: string,
    decorator: BeanDefinitionDecorator,
  ): void {
    this.#attributeDecorators.set(attributeName, decorator);
  }
}

function find<T>(registered: ReadonlyMap<string, T>, node: XmlElement | XmlAttribute, where: string): T {
  const found = registered.get(node.localName);
  if (found) return found;
  const [code, what] =
    'tagName' in node
      ? (['unknown-element', `element <${node.tagName}>`] as const)
      : (['unknown-attribute', `attribute '${node.name}'`] as const);
  const choices = registered.size > 0 ? `It has ${quotedList(registered.keys())}.` : 'It has none for this place.';
  throw refusal(code, `The namespace has no ${what} that can stand ${where}.`, {
    source: node.source,
    hint: didYouMean(node.localName, registered.keys()) ?? choices,
  });
}

import { BeanDefinitionBuilder } from '../../../beans/definition/bean-definition-builder.js';
import type { BeanDefinition } from '../../../beans/definition/bean-definition.js';
import { refusal } from '../../../core/errors/beans-error.js';
import type { MaybePromise, Producer } from '../../../core/runtime/objects.js';
import { splitCommas } from '../../../core/text/words.js';
import type { XmlElement } from '../document/xml-element.js';
import type { BeanDefinitionParser, ParserContext } from './namespace-handler.js';

/**
 * A parser for an element that defines one bean. Say which class, and fill in the builder in `doParse`.
 * At the top level the bean is registered under its `id`, with its `name`s as aliases.
 */
export abstract class AbstractSingleBeanDefinitionParser implements BeanDefinitionParser {
  async parse(element: XmlElement, context: ParserContext): Promise<BeanDefinition> {
    const beanClass = (await this.getBeanClass?.(element)) ?? this.getBeanClassName?.(element);
    const builder = BeanDefinitionBuilder.genericBeanDefinition(beanClass);
    const definition = builder.getBeanDefinition();
    definition.source = element.source;
    definition.parentName = this.getParentName?.(element);
    definition.lazyInit = context.isDefaultLazyInit();
    await this.doParse?.(element, context, builder);
    if (!context.isNested()) this.#register(element, definition, context);
    return definition;
  }

  /** The class or factory function. With no result, `getBeanClassName` is asked. */
  protected getBeanClass?(element: XmlElement): MaybePromise<Producer | undefined>;

  /** The name of the class, as in a `class` attribute of the bean file. */
  protected getBeanClassName?(element: XmlElement): string | undefined;

  protected getParentName?(element: XmlElement): string | undefined;

  /** Adds the bean's arguments and properties. It may be async. */
  protected doParse?(element: XmlElement, context: ParserContext, builder: BeanDefinitionBuilder): unknown;

  /** Whether the name is always generated. */
  protected shouldGenerateId(): boolean {
    return false;
  }

  /** Whether a name is generated where the element has no `id`. */
  protected shouldGenerateIdAsFallback(): boolean {
    return false;
  }

  /** Say false if the element's `name` attribute means something else. */
  protected shouldParseNameAsAliases(): boolean {
    return true;
  }

  /** The name to register the bean under. Empty text is refused. */
  protected resolveId(element: XmlElement, definition: BeanDefinition, context: ParserContext): string {
    const id = element.getAttribute('id').trim();
    const generate = this.shouldGenerateId() || (id === '' && this.shouldGenerateIdAsFallback());
    return generate ? context.generateBeanName(definition) : id;
  }

  #register(element: XmlElement, definition: BeanDefinition, context: ParserContext): void {
    const id = this.resolveId(element, definition, context);
    if (!id) {
      throw refusal('bad-definition', `<${element.tagName}> needs an id at the top level.`, {
        source: element.source,
        hint: 'Add id="...", or move it into the bean that uses it.',
      });
    }
    context.registry.registerBeanDefinition(id, definition);
    const aliases = this.shouldParseNameAsAliases() ? splitCommas(element.getAttribute('name')) : [];
    for (const alias of aliases.filter(Boolean)) context.registry.registerAlias(id, alias);
  }
}

import {
  AbstractSingleBeanDefinitionParser,
  NamespaceHandlerSupport,
  type BeanDefinition,
  type BeanDefinitionBuilder,
  type ParserContext,
  type XmlElement,
} from '../lib/index.js';
import { copyAttributes, PROPERTY_FILE_PROPERTIES } from './attributes.js';

const CONFIG = 'org.springframework.beans.factory.config.';

/** Each element is a short form of one of Spring's FactoryBeans. */
export default class UtilHandler extends NamespaceHandlerSupport {
  init(): void {
    this.registerBeanDefinitionParser('constant', new ConstantParser());
    this.registerBeanDefinitionParser('property-path', new PropertyPathParser());
    this.registerBeanDefinitionParser(
      'list',
      new CollectionParser('list', 'ListFactoryBean', 'sourceList', { 'list-class': 'targetListClass' }),
    );
    this.registerBeanDefinitionParser(
      'set',
      new CollectionParser('set', 'SetFactoryBean', 'sourceSet', { 'set-class': 'targetSetClass' }),
    );
    this.registerBeanDefinitionParser(
      'map',
      new CollectionParser('map', 'MapFactoryBean', 'sourceMap', { 'map-class': 'targetMapClass' }),
    );
    this.registerBeanDefinitionParser(
      'properties',
      new CollectionParser('props', 'PropertiesFactoryBean', 'properties', PROPERTY_FILE_PROPERTIES),
    );
  }
}

class ConstantParser extends AbstractSingleBeanDefinitionParser {
  protected override getBeanClassName(): string {
    return `${CONFIG}FieldRetrievingFactoryBean`;
  }

  protected override doParse(element: XmlElement, context: ParserContext, builder: BeanDefinitionBuilder): void {
    copyAttributes(element, context, builder, { 'static-field': 'staticField' });
  }

  protected override resolveId(element: XmlElement, definition: BeanDefinition, context: ParserContext): string {
    return super.resolveId(element, definition, context) || element.getAttribute('static-field');
  }
}

class PropertyPathParser extends AbstractSingleBeanDefinitionParser {
  protected override getBeanClassName(): string {
    return `${CONFIG}PropertyPathFactoryBean`;
  }

  protected override doParse(element: XmlElement, context: ParserContext, builder: BeanDefinitionBuilder): void {
    const attribute = element.getAttributeNode('path');
    const [, beanName, path] = /^([^.]+)\.(.+)$/.exec(attribute?.value.trim() ?? '') ?? [];
    if (!attribute || beanName === undefined) {
      context.error("A path is a bean's name, a dot and a property, as in 'customer.address.city'.", attribute);
      return;
    }
    builder.addPropertyValue('targetBeanName', { kind: 'idref', name: beanName, source: attribute.valueSource });
    builder.addPropertyValue('propertyPath', path);
  }

  protected override resolveId(element: XmlElement, definition: BeanDefinition, context: ParserContext): string {
    return super.resolveId(element, definition, context) || element.getAttribute('path');
  }
}

class CollectionParser extends AbstractSingleBeanDefinitionParser {
  constructor(
    private readonly kind: 'list' | 'set' | 'map' | 'props',
    private readonly factoryName: string,
    private readonly contentProperty: string,
    private readonly properties: Readonly<Record<string, string>>,
  ) {
    super();
  }

  protected override getBeanClassName(): string {
    return CONFIG + this.factoryName;
  }

  protected override async doParse(
    element: XmlElement,
    context: ParserContext,
    builder: BeanDefinitionBuilder,
  ): Promise<void> {
    builder.addPropertyValue(
      this.contentProperty,
      await context.parseCollection(this.kind, element, builder.getBeanDefinition()),
    );
    copyAttributes(element, context, builder, this.properties);
    if (element.hasAttribute('scope')) builder.setScope(element.getAttribute('scope'));
  }
}

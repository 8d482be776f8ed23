import {
  AbstractSingleBeanDefinitionParser,
  NamespaceHandlerSupport,
  type BeanDefinition,
  type BeanDefinitionBuilder,
  type ParserContext,
  type XmlElement,
} from '../lib/index.js';
import { copyAttributes, PROPERTY_FILE_PROPERTIES } from './attributes.js';
import { AnnotationConfigParser, ComponentScanParser } from './component-scan.js';

export default class ContextHandler extends NamespaceHandlerSupport {
  init(): void {
    this.registerBeanDefinitionParser('annotation-config', new AnnotationConfigParser());
    this.registerBeanDefinitionParser('component-scan', new ComponentScanParser());
    this.registerBeanDefinitionParser('property-placeholder', new PlaceholderParser());
    this.registerBeanDefinitionParser('property-override', new OverrideParser());
  }
}

abstract class ConfigurerParser extends AbstractSingleBeanDefinitionParser {
  protected override doParse(element: XmlElement, context: ParserContext, builder: BeanDefinitionBuilder): void {
    copyAttributes(element, context, builder, { ...PROPERTY_FILE_PROPERTIES, order: 'order' });
    const properties = element.getAttributeNode('properties-ref');
    if (properties) builder.addPropertyValue('properties', context.attributeReference(properties));
  }

  protected override resolveId(element: XmlElement, definition: BeanDefinition, context: ParserContext): string {
    return context.generateBeanName({ ...definition, beanClassName: `beanwire.${element.localName}` });
  }
}

class PlaceholderParser extends ConfigurerParser {
  protected override getBeanClassName(element: XmlElement): string {
    return modeOf(element)
      ? 'org.springframework.beans.factory.config.PropertyPlaceholderConfigurer'
      : 'org.springframework.context.support.PropertySourcesPlaceholderConfigurer';
  }

  protected override doParse(element: XmlElement, context: ParserContext, builder: BeanDefinitionBuilder): void {
    super.doParse(element, context, builder);
    copyAttributes(element, context, builder, {
      'ignore-unresolvable': 'ignoreUnresolvablePlaceholders',
      'value-separator': 'valueSeparator',
      'trim-values': 'trimValues',
      'null-value': 'nullValue',
      ...(modeOf(element) && { 'system-properties-mode': 'systemPropertiesModeName' }),
    });
  }
}

/** Any mode but the default needs the older configurer. */
function modeOf(element: XmlElement): string {
  return element.getAttribute('system-properties-mode').replace('ENVIRONMENT', '');
}

class OverrideParser extends ConfigurerParser {
  protected override getBeanClassName(): string {
    return 'org.springframework.beans.factory.config.PropertyOverrideConfigurer';
  }

  protected override doParse(element: XmlElement, context: ParserContext, builder: BeanDefinitionBuilder): void {
    super.doParse(element, context, builder);
    copyAttributes(element, context, builder, { 'ignore-unresolvable': 'ignoreInvalidKeys' });
  }
}

import {
  BeanDefinitionBuilder,
  type BeanDefinitionDecorator,
  type BeanDefinitionHolder,
  type ParserContext,
  type XmlAttribute,
  type XmlElement,
} from '../lib/index.js';
import { readShortcut } from './shortcut.js';

/** `p:name="text"` and `p:name-ref="bean"` set a property. */
export default class PropertyShortcuts implements BeanDefinitionDecorator {
  decorate(node: XmlElement | XmlAttribute, { definition }: BeanDefinitionHolder, context: ParserContext): void {
    const { name, value } = readShortcut(node, context);
    const { propertyValues } = definition;
    const count = propertyValues.length;
    // The builder finds an earlier value of the name without a search, and replaces it.
    new BeanDefinitionBuilder(definition).addPropertyValue(name, value);
    if (propertyValues.length > count) propertyValues[count] = { name, value, source: node.source };
    else context.error(`The property '${name}' is set twice. Keep either this attribute or the other value.`);
  }
}

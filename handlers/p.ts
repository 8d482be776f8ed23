import type {
  BeanDefinitionDecorator,
  BeanDefinitionHolder,
  ParserContext,
  XmlAttribute,
  XmlElement,
} from '../lib/index.js';
import { readShortcut } from './shortcut.js';

/** `p:name="text"` and `p:name-ref="bean"` set a property. */
export default class PropertyShortcuts implements BeanDefinitionDecorator {
  decorate(node: XmlElement | XmlAttribute, { definition }: BeanDefinitionHolder, context: ParserContext): void {
    const { name, value } = readShortcut(node, context);
    if (definition.propertyValues.some((property) => property.name === name)) {
      context.error(`The property '${name}' is set twice. Keep either this attribute or the other value.`);
    } else {
      definition.propertyValues.push({ name, value, source: node.source });
    }
  }
}

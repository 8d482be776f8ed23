import type {
  BeanDefinitionDecorator,
  BeanDefinitionHolder,
  ParserContext,
  XmlAttribute,
  XmlElement,
} from '../lib/index.js';
import { shortcutValue } from './shortcut.js';

/** `o:name="text"` and `o:name-ref="bean"` set an option, and `<o:bind prefix>` takes the others from properties. */
export default class OptionShortcuts implements BeanDefinitionDecorator {
  decorate(node: XmlElement | XmlAttribute, { definition }: BeanDefinitionHolder, context: ParserContext): void {
    const options = (definition.options ??= { values: [], prefixes: [] });
    if ('tagName' in node) {
      const prefix = node.getAttributeNode('prefix');
      if (prefix?.value.trim()) options.prefixes.push(context.attributeValue(prefix));
      else context.error('Name the properties to take, as in prefix="redis".');
      return;
    }
    // Only the declared type can tell an option in kebab case from a key such as `headers.x-api-key`.
    options.values.push({ ...shortcutValue(node, context), source: node.source });
  }
}

import type {
  BeanDefinitionDecorator,
  BeanDefinitionHolder,
  ParserContext,
  XmlAttribute,
  XmlElement,
} from '../lib/index.js';
import { readShortcut } from './shortcut.js';

/** `c:name="text"` and `c:_0="text"` give a constructor argument, and with `-ref` a bean. `c:_` takes the next free place. */
export default class ArgumentShortcuts implements BeanDefinitionDecorator {
  decorate(node: XmlElement | XmlAttribute, { definition }: BeanDefinitionHolder, context: ParserContext): void {
    const { name, value } = readShortcut(node, context);
    const place = /^_\d+$/.test(name) ? { index: Number(name.slice(1)) } : name === '_' ? {} : { name };
    const others = definition.constructorArgumentValues;
    if (others.some((other) => other.name === name || (place.index !== undefined && other.index === place.index))) {
      context.error(
        `The argument '${place.index ?? name}' is given twice. Keep either this attribute or the other value.`,
      );
    } else {
      others.push({ ...place, value, source: node.source });
    }
  }
}

import type { BeanValue, ParserContext, XmlAttribute, XmlElement } from '../lib/index.js';

export interface Shortcut {
  /** The attribute's name without its `-ref`. */
  readonly name: string;
  readonly value: BeanValue;
}

/** `name="x"` is text, and `name-ref="x"` a bean. */
export function shortcutValue(attribute: XmlAttribute, context: ParserContext): Shortcut {
  const name = attribute.localName.replace(/-ref$/, '');
  const isText = name === attribute.localName;
  return { name, value: isText ? context.attributeValue(attribute) : context.attributeReference(attribute) };
}

/** Reads a `p:` or `c:` attribute, in which `first-name` stands for `firstName`. */
export function readShortcut(node: XmlElement | XmlAttribute, context: ParserContext): Shortcut {
  // The vocabularies of both namespaces have no element, so the reader has refused any.
  const { name, value } = shortcutValue(node as XmlAttribute, context);
  return { name: name.replace(/-+(.)/g, (_, letter: string) => letter.toUpperCase()), value };
}

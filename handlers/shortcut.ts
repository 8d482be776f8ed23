import type { BeanValue, ParserContext, XmlAttribute, XmlElement } from '../lib/index.js';

export interface Shortcut {
  /** The attribute's name in camel case, without its `-ref`. */
  readonly name: string;
  readonly value: BeanValue;
}

/** Reads a `p:` or `c:` attribute. `first-name="x"` is text for `firstName`, and `owner-ref="x"` a bean for `owner`. */
export function readShortcut(node: XmlElement | XmlAttribute, context: ParserContext): Shortcut {
  // The vocabularies of both namespaces have no element, so the reader has refused any.
  const attribute = node as XmlAttribute;
  const name = attribute.localName.replace(/-ref$/, '');
  return {
    name: name.replace(/-+(.)/g, (_, letter: string) => letter.toUpperCase()),
    value: name === attribute.localName ? context.attributeValue(attribute) : context.attributeReference(attribute),
  };
}

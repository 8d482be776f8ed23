import type { Source } from '../../../core/places/source.js';

/** An attribute of an element. `xmlns` declarations are not among them. */
export interface XmlAttribute {
  /** With its prefix. */
  readonly name: string;
  readonly localName: string;
  /** Empty for an attribute without a prefix. */
  readonly namespaceURI: string;
  readonly value: string;
  /** The place of its name. */
  readonly source: Source;
  /** The place of its value. */
  readonly valueSource: Source;
}

/** An element of a bean file, as a namespace handler sees it. */
export interface XmlElement {
  /** With its prefix. */
  readonly tagName: string;
  readonly localName: string;
  readonly namespaceURI: string;
  /** With the defaults that its XSD supplies. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  readonly parent: XmlElement | undefined;
  /** The text in it and in its descendants, decoded and not trimmed. */
  readonly textContent: string;
  readonly source: Source;
  /** @internal Whether a problem has been reported in it, from which what it now lacks may follow. */
  readonly isDamaged: boolean;
  /** As in Java's DOM, a missing attribute gives empty text. */
  getAttribute(name: string): string;
  hasAttribute(name: string): boolean;
  getAttributeNode(name: string): XmlAttribute | undefined;
  /** The child elements with a local name. */
  getChildren(localName: string): XmlElement[];
}

import type { AttributeRule } from './vocabulary/vocabulary.js';

/**
 * An XML bean file that has been parsed, checked and validated. It is plain JSON, and holds only what follows from
 * the file and its XSDs: no path, and nothing that depends on profiles or properties. `DocumentElement` reads it.
 */
export interface BeanDocument {
  /** The names of elements and attributes, each with its prefix. */
  readonly names: readonly (readonly [name: string, namespace: string])[];
  /** The values of attributes and the texts of elements. */
  readonly strings: readonly string[];
  /**
   * The root element. An element is its `ElementField`s, the `AttributeField`s of each attribute, and then its
   * content: child elements, and for a text the bitwise complement of its index in `strings`.
   * Other parts of the document refer to an element by the index of its first field.
   */
  readonly nodes: readonly number[];
  /** These turn an offset into a line and a column. */
  readonly lineLengths: readonly number[];
  /** The `xmlns` declarations. That of the default namespace has an empty prefix. */
  readonly prefixes: readonly (readonly [element: number, prefix: string, namespace: string])[];
  /** The elements in which a problem has been reported. */
  readonly damaged: readonly number[];
  readonly typedPlaceholders: readonly TypedPlaceholder[];
  readonly schemaPlaceholders: readonly SchemaPlaceholder[];
}

/** Offsets count from the start of the enclosing element, which keeps the numbers short. Ends are exclusive. */
export const ElementField = {
  /** An index in `names`. */
  name: 0,
  /** How many numbers the element takes, with its attributes and its content. */
  size: 1,
  attributeCount: 2,
  /** The offset of its `<`, from that of its parent. */
  start: 3,
  contentStart: 4,
  contentEnd: 5,
  end: 6,
} as const;

export const ELEMENT_FIELDS = 7;

/** An attribute that an XSD has supplied has an empty range at the start of its element. */
export const AttributeField = {
  /** An index in `names`. */
  name: 0,
  /** An index in `strings`. */
  value: 1,
  start: 2,
  /** The range between its quotes. */
  valueStart: 3,
  valueEnd: 4,
} as const;

export const ATTRIBUTE_FIELDS = 5;

/** A placeholder in an attribute to which a built-in namespace gives a type. */
export interface TypedPlaceholder {
  readonly element: number;
  readonly attribute: string;
  readonly type: NonNullable<AttributeRule['type']>;
  readonly isResolvedLate: boolean;
}

/** A placeholder in a value that a third party's XSD refuses as it stands. */
export interface SchemaPlaceholder {
  readonly element: number;
  /** Absent for the element's text. */
  readonly attribute?: string;
}

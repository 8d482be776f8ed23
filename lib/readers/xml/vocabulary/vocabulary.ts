/** A built-in namespace as data. The reader checks files against it, and its XSD is written from it. */
export interface Vocabulary {
  readonly prefix: string;
  readonly namespace: string;
  readonly doc: string;
  readonly elements: Readonly<Record<string, ElementRule>>;
}

export interface ElementRule {
  readonly doc: string;
  readonly type: ElementType;
}

export interface ElementType {
  /** A named type can be extended by a third party's XSD. */
  readonly name?: string;
  /** A named type of the beans vocabulary, to whose attributes this one adds. */
  readonly base?: ElementType;
  readonly attributes?: Readonly<Record<string, AttributeRule>>;
  /** Whether attributes of other namespaces are allowed, such as `p:name`. */
  readonly foreignAttributes?: boolean;
  /** Without this or a base, the element is empty. */
  readonly content?: 'text' | readonly Particle[];
}

export interface AttributeRule {
  readonly doc: string;
  /** Any text, if absent. */
  readonly type?: 'boolean' | readonly string[];
  readonly required?: boolean;
  /**
   * For a typed attribute whose text goes into a definition, where a configurer resolves its placeholders. Any other
   * decides what is defined, so its placeholders are resolved from the environment while the file is read.
   */
  readonly isResolvedLate?: boolean;
}

/** One stretch of an element's children, all optional. */
export interface Particle {
  /** Elements of the beans vocabulary are written with `beans:` in the other vocabularies. */
  readonly elements: readonly string[];
  /** Whether elements of other namespaces are allowed here. */
  readonly foreign?: boolean;
  readonly many?: boolean;
}

export function attributesOf(type: ElementType): Readonly<Record<string, AttributeRule>> {
  return { ...(type.base && attributesOf(type.base)), ...type.attributes };
}

/** The type that says what the children are. */
export function contentOwner(type: ElementType): ElementType {
  return type.content === undefined && type.base ? contentOwner(type.base) : type;
}

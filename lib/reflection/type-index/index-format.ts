// The format of META-INF/beanwire.index.json. Users store and deploy it: a later release has to read every version.

export const INDEX_FILE = 'META-INF/beanwire.index.json';
export const INDEX_VERSION = 1;

/** Every path in it starts from the folder that holds META-INF, and has forward slashes. */
export interface IndexFile {
  readonly version: number;
  /** By the path of the source. */
  readonly modules: Readonly<Record<string, IndexedModule>>;
}

export interface IndexedModule {
  /** Of the source. See `contentHash`. */
  readonly hash: string;
  /** Where the compiler may write it, with the hash of that file if it was there, and not older than the source. */
  readonly outputs?: Readonly<Record<string, string | null>>;
  /** `annotated` if a class of it may carry an annotation, `plain` if it exports only others, and absent if it exports none. */
  readonly classes?: 'annotated' | 'plain';
  /** The modules whose values it exports again: paths as above, or the specifiers of packages. */
  readonly passesOn?: readonly string[];
  /** The modules that pass on names which it imports. If one of them changes, those may mean something else. */
  readonly tracedThrough?: readonly string[];
  /** By their local names, exported or not. One in a namespace is `Outer.Inner`, and a nameless default export `default`. */
  readonly declarations?: Readonly<Record<string, Declaration>>;
}

export type Declaration =
  ClassDeclaration | InterfaceDeclaration | AliasDeclaration | EnumDeclaration | FunctionDeclaration;

interface Generic {
  readonly typeParameters?: readonly { readonly name: string; readonly default?: TypeReference }[];
}

/** Only what the declaration has itself, and nothing that it inherits. A #private member has its `#`. */
export interface Members {
  /** Fields, accessors and parameter properties. An accessor has the type of its setter, or else of its getter. */
  readonly fields?: Readonly<Record<string, Field>>;
  readonly methods?: Readonly<Record<string, Method>>;
}

export interface ClassDeclaration extends Generic, Members {
  readonly kind: 'class';
  /** The name under which its module exports it, if it does. */
  readonly exportedAs?: string;
  /** A superclass that is no plain name, such as a mixin's call, is `{ text }`. */
  readonly extends?: TypeReference;
  readonly implements?: readonly TypeReference[];
  /** Absent where it has no constructor of its own. Of overloads, the implementation counts. */
  readonly parameters?: readonly Parameter[];
  readonly staticMethods?: Readonly<Record<string, Method>>;
}

export interface InterfaceDeclaration extends Generic, Members {
  readonly kind: 'interface';
  readonly extends?: readonly TypeReference[];
  /** Whether it has an index, call or construct signature, so that its members are not all there is to it. */
  readonly open?: true;
  /** Whether its module has a constant of the same name from `token(...)`. */
  readonly hasToken?: true;
}

export interface AliasDeclaration extends Generic {
  readonly kind: 'alias';
  readonly type: TypeReference;
}

export interface EnumDeclaration {
  readonly kind: 'enum';
  readonly exportedAs?: string;
  /** Absent where a value is computed. */
  readonly values?: Readonly<Record<string, string | number>>;
}

/** An exported function, or an exported constant that is given one. */
export interface FunctionDeclaration extends Signature {
  readonly kind: 'function';
}

export interface Signature {
  /** Without `this` and without a rest parameter. */
  readonly parameters?: readonly Parameter[];
  /** As declared. Without a declaration, the class if every `return` is `new` of that class. */
  readonly returns?: TypeReference;
}

export interface Method extends Signature {
  readonly optional?: true;
  /** `private`, `protected` or #private. */
  readonly hidden?: true;
  /** It leaves no trace in the compiled class. */
  readonly abstract?: true;
}

export interface Parameter {
  /** A destructured one has none. */
  readonly name?: string;
  readonly type?: TypeReference;
  /** It has a `?` or a default. */
  readonly optional?: true;
}

export interface Field {
  readonly type?: TypeReference;
  readonly optional?: true;
  /** `private`, `protected` or #private. */
  readonly hidden?: true;
  /** `readonly`, or a getter without a setter. */
  readonly readonly?: true;
  /** It has no annotation, and its type is that of the object that the class makes for it. */
  readonly inferred?: true;
}

/** A type as it is written, with each name traced to where it is declared. */
export type TypeReference =
  /** `any` is `unknown`, and `void` is `undefined`. */
  | 'string'
  | 'number'
  | 'bigint'
  | 'boolean'
  | 'null'
  | 'undefined'
  | 'unknown'
  | NamedType
  /** A type parameter of the enclosing class, interface or alias. That of a method is `unknown`. */
  | { readonly parameter: string }
  | { readonly literal: string | number | boolean }
  | { readonly anyOf: readonly TypeReference[] }
  | { readonly allOf: readonly TypeReference[] }
  /** An object type that is written in place. */
  | (Members & { readonly object: true; readonly open?: true })
  /** Any other type, such as that of a function: its source, with white space collapsed. */
  | { readonly text: string };

/** A type of the project has a `module`, one from a package or from Node a `package`, and a global one neither. */
export interface NamedType {
  /** Its key in `declarations`, or the name under which the package exports it. `T[]` is the global `Array`. */
  readonly name: string;
  readonly module?: string;
  /** The specifier as imported. One of Node's own modules always has `node:` in front. */
  readonly package?: string;
  readonly arguments?: readonly TypeReference[];
}

// The format of META-INF/beanwire.index.json. Users store and deploy it: a later release has to read every version.
// Version 2 only adds to version 1: packages, exports, overloads, rest parameters, tuples and index signatures.

export const INDEX_FILE = 'META-INF/beanwire.index.json';
export const INDEX_VERSION = 2;

/** Every path in it starts from the folder that holds META-INF, and has forward slashes. */
export interface IndexFile {
  readonly version: number;
  /** By the path of the source. */
  readonly modules: Readonly<Record<string, IndexedModule>>;
  /** By the specifier that imports them. One of Node's own modules always has `node:` in front. */
  readonly packages?: Readonly<Record<string, IndexedPackage>>;
}

/** What a module or a package declares. */
export interface Unit {
  /** By their local names, exported or not. One in a namespace is `Outer.Inner`, and a nameless default export `default`. */
  readonly declarations?: Readonly<Record<string, Declaration>>;
  /** The declaration behind a name that a bean file may give after `#`. `Pool.create` is a static method. */
  readonly exports?: Readonly<Record<string, NamedType>>;
}

/** Only what bean files and annotated classes reach. */
export interface IndexedPackage extends Unit {
  /** The version of each installed package that the entry was read from: `pg` and `@types/pg`. */
  readonly versions: Readonly<Record<string, string>>;
  /** The folder that those are found from, if that is not the root. */
  readonly from?: string;
}

export interface IndexedModule extends Unit {
  /** Of the source. See `contentHash`. */
  readonly hash: string;
  /** Where the compiler may write it, with the hash of that file if it was there, and not older than the source. */
  readonly outputs?: Readonly<Record<string, string | null>>;
  /** `annotated` if a class of it may carry an annotation, `plain` if it exports only others, and absent if it exports none. */
  readonly classes?: 'annotated' | 'plain';
  /** The modules whose values it exports again: paths as above, or the specifiers of packages. */
  readonly passesOn?: readonly string[];
  /** The modules and packages that its types were worked out from. If one of them changes, so may these. */
  readonly tracedThrough?: readonly string[];
}

export type Declaration =
  ClassDeclaration | InterfaceDeclaration | AliasDeclaration | EnumDeclaration | FunctionDeclaration;

interface Generic {
  readonly typeParameters?: readonly { readonly name: string; readonly default?: TypeReference }[];
}

/** What the declaration has itself, and what it gives another type than it inherits. A #private member has its `#`. */
export interface Members {
  /** Fields, accessors and parameter properties. An accessor has the type of its setter, or else of its getter. */
  readonly fields?: Readonly<Record<string, Field>>;
  readonly methods?: Readonly<Record<string, Method>>;
  /** The type of its index signature. */
  readonly values?: TypeReference;
}

/** Its signature is that of its constructor, and is absent where it inherits that unchanged. */
export interface ClassDeclaration extends Generic, Members, Signature {
  readonly kind: 'class';
  /** The name under which its module exports it, if it does. */
  readonly exportedAs?: string;
  /** A superclass that is no plain name, such as a mixin's call, is `{ text }`. */
  readonly extends?: TypeReference;
  readonly implements?: readonly TypeReference[];
  readonly staticMethods?: Readonly<Record<string, Method>>;
}

export interface InterfaceDeclaration extends Generic, Members {
  readonly kind: 'interface';
  readonly extends?: readonly TypeReference[];
  /** Whether it has an index, call or construct signature, so that its members are not all there is to it. */
  readonly open?: true;
  /** Whether its module has a constant of the same name from `token(...)`. */
  readonly hasToken?: true;
  /** It is what a type such as `Partial<Options>` has come to, and no class can declare it. */
  readonly computed?: true;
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
  /** Without `this` and without a rest parameter. Where there are overloads, those of the implementation, if it is known. */
  readonly parameters?: readonly Parameter[];
  /** The type of each further argument. */
  readonly rest?: TypeReference;
  readonly returns?: TypeReference;
  /** The ways to call it, where they are not those of its implementation. */
  readonly overloads?: readonly Signature[];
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
  /** It has no annotation, and its type is that of its default. */
  readonly inferred?: true;
}

export interface Field {
  readonly type?: TypeReference;
  readonly optional?: true;
  /** `private`, `protected` or #private. */
  readonly hidden?: true;
  /** `readonly`, or a getter without a setter. */
  readonly readonly?: true;
  /** It has no annotation, and its type is that of the value that the class gives it. */
  readonly inferred?: true;
}

/** A type, with each name traced to where it is declared. */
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
  /** A member of an enum. */
  | { readonly literal: string | number; readonly member: string }
  | { readonly tuple: readonly TypeReference[]; readonly rest?: TypeReference }
  | { readonly anyOf: readonly TypeReference[] }
  | { readonly allOf: readonly TypeReference[] }
  /** An object type that is written in place. */
  | (Members & { readonly object: true; readonly open?: true })
  | OtherType;

/** Any other type, as TypeScript shows it. */
export interface OtherType {
  readonly text: string;
  readonly is?: 'function' | 'class' | 'object';
}

/** A type of the project has a `module`, one from a package or from Node a `package`, and a global one neither. */
export interface NamedType {
  /** Its key in `declarations`, or the name under which the package exports it. `T[]` is the global `Array`. */
  readonly name: string;
  readonly module?: string;
  /** Its key in `packages`, which has an entry only if some of its types are reached. */
  readonly package?: string;
  readonly arguments?: readonly TypeReference[];
  /** Set on a global type, which has no declaration here, where it is known to be that of an object. */
  readonly is?: 'object';
}

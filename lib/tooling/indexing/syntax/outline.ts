import type * as Ast from '@babel/types';
import type { Name } from './nodes.js';

/** What stands in front of the keys of the names in sight, innermost first: `['A.B.', 'A.', '']`. */
export type Scope = readonly string[];

/** Another name for something: in the module `from`, or else in sight of `scope`. */
export interface Link {
  readonly from?: string;
  /** Empty for a whole module. */
  readonly name: Name;
  readonly scope: Scope;
  /** `type` for `import type` and `export type`, and `value` for a constant. */
  readonly only?: 'type' | 'value';
}

/** All that is declared under one name, which the compiler merges. */
export interface Declared {
  scope: Scope;
  /** For a constant, what it is given. */
  readonly nodes: Ast.Node[];
}

/** The names of a module. One in a namespace has the key `Outer.Inner`. */
export interface Outline {
  readonly declared: Map<string, Declared>;
  readonly links: Map<string, Link>;
  /** `export =` is under `ASSIGNED`. A type and a value may share a name. */
  readonly exports: Map<string, Link[]>;
  /** `export * from` */
  readonly stars: Link[];
  /** The keys that their namespaces export. */
  readonly shared: Set<string>;
}

export const ASSIGNED = 'export=';
export const TOP: Scope = [''];

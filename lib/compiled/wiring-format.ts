// What `beanwire compile` writes. Users store and deploy it: a later release has to run every version.
// Every path starts from the project's root, and has forward slashes.
import type { ProblemCode } from '../core/errors/problem.js';
import type { PropertiesDocument } from '../readers/properties/properties-document.js';
import type { BeanDocument } from '../readers/xml/bean-document.js';
import type { IndexFile } from '../reflection/type-index/index-format.js';

export const WIRING_FORMAT = 1;

export interface WiringData {
  /** The name of the project's package. */
  readonly project?: string;
  /** The module's own path. */
  readonly path: string;
  readonly classpath: readonly string[];
  /** The folders of the packages whose META-INF files are among `embedded`. */
  readonly packages: readonly string[];
  /** Locations of bean files, and classes by their module and export. */
  readonly sources: readonly (string | readonly [module: number, exported: string])[];
  readonly beanFiles: readonly CompiledBeanFile[];
  readonly embedded: readonly (readonly [path: string, content: string, encoding?: 'base64'])[];
  /** Files that are read at the start. They show where the root is once the module has been moved. */
  readonly external: readonly string[];
  /** Other parts refer to these by their position. The module's list of imports has the same order. */
  readonly modules: readonly CompiledModule[];
  readonly resolutions: readonly (readonly [folder: string, specifier: string, module: number])[];
  readonly searches: readonly CompiledSearch[];
  readonly types?: { readonly root: string; readonly index: IndexFile };
}

export type CompiledBeanFile = { readonly path: string } & (
  | { readonly xml: BeanDocument }
  | { readonly properties: PropertiesDocument }
  /** A faulty file that only some environments read. */
  | { readonly problems: readonly (readonly [code: ProblemCode, message: string, line: number, column: number])[] }
);

export interface CompiledModule {
  /** Or `node:` and a name. */
  readonly path: string;
  /** The project's modules that it imports itself, whose classes need their names back too. */
  readonly imports?: readonly number[];
  readonly functions?: readonly CompiledFunction[];
}

/** To the superclass, to the result of a call, to the attributes of an annotation by its position, or to a member. */
export type Step = '^' | '()' | `@${number}` | `.${string}`;

/** What a class or a function was called, and where it stood. */
export interface CompiledFunction {
  /** The export that it is, or from which `way` leads to it. */
  readonly exported: string;
  readonly way?: readonly Step[];
  readonly name: string;
  readonly file?: string;
  readonly parameters?: ParameterNames;
  readonly methods?: readonly (readonly [name: string, isStatic: boolean, parameters: ParameterNames])[];
}

/** `null` stands for a pattern, which has no name. */
export type ParameterNames = readonly (string | null)[];

export interface CompiledSearch {
  readonly folder: string;
  readonly basePackage: string;
  /** Whether the scan names its base by an absolute path, of which `basePackage` is the part from the root. */
  readonly isAbsolute?: true;
  readonly pattern: string;
  readonly found: readonly (readonly [module: number, base: string])[];
}

import type { BeanDefinition } from '../beans/definition/bean-definition.js';
import type { Warn } from '../core/errors/logger.js';
import type { Source } from '../core/places/source.js';
import type { Class } from '../core/runtime/objects.js';
import type { TypeIndex } from '../reflection/type-index/type-index.js';
import type { ReaderHost } from './reader-host.js';
import type { Format, Reading } from './reading.js';
import type { XmlAttribute, XmlElement } from './xml/document/xml-element.js';

/** The key in a context's options under which the command line passes an `Inspection`. */
export const INSPECTION = Symbol('inspection');

/** How a tool looks on while a context is prepared. */
export interface Inspection {
  /** Takes the warnings about the definitions and the settings, also under `strict`. */
  readonly warn: Warn;
  /** Takes the others. */
  readonly log: Warn;
  /** Gives the types, in place of the indexes under these classpath roots. */
  readonly typeIndex?: (host: ReaderHost, indexed: readonly string[]) => Promise<TypeIndex | undefined>;
  /** False keeps all of the application's code from being imported. */
  readonly loadsCode: boolean;
  readonly journal: Decision[];
  readonly survey?: Survey;
}

/** Joins a bean's name and a number, in the name under which a survey keeps another definition of that bean. */
export const ALTERNATIVE = '\0';

/** How the compiler has a context read what any environment would, and keeps it. */
export interface Survey {
  /** Asked in place of a profile or a condition. */
  takesBranch(): boolean;
  /** The bean files that a location with a placeholder may name. */
  beanFilesFor(location: string, folders: readonly string[]): string[];
  readBeanFile(reading: Reading, file: string, format: Format, from: Source | undefined): Promise<void>;
  /** Told of a property file, which is not read before the start. */
  notePropertyFile(location: string, folders: readonly string[]): void;
}

/** What was decided while definitions were read, and leaves no trace in them. */
export type Decision =
  | {
      readonly kind: 'profile';
      readonly holds: boolean;
      readonly profile: XmlAttribute;
      readonly block: XmlElement;
      /** What the block has registered, through imports and scans too. */
      readonly definitions: ReadonlySet<BeanDefinition>;
    }
  | {
      readonly kind: 'condition';
      readonly holds: boolean;
      readonly type: Class;
      readonly methodName: string | undefined;
      /** The annotation as it is written there. */
      readonly annotation: string;
      /** What the condition itself has said of its answer. */
      readonly reason: string | undefined;
      readonly source: Source;
    }
  /** Something that only the application's code could have read, and that may define any bean. */
  | { readonly kind: 'unread'; readonly what: string; readonly source: Source | undefined };

import path from 'node:path';
import type { ProblemList } from '../../core/errors/problem-list.js';
import type { Source } from '../../core/places/source.js';
import type { Class } from '../../core/runtime/objects.js';
import type { ReaderHost } from '../../readers/reader-host.js';
import type { AnnotationMetadataReader } from '../annotation-metadata.js';
import { MergedAnnotations, type MergedAnnotation } from '../model/merged-annotations.js';
import type { AnnotationMetadata, ImportBeanDefinitionRegistrar } from './contracts.js';

/** What processing configuration classes needs of its context. */
export interface ConfigurationHost {
  readonly reader: ReaderHost;
  readonly problems: ProblemList;
  readonly metadata: AnnotationMetadataReader;
  /** Adds a file to the environment, above those that were added before. */
  readonly addPropertyFile: (file: string, encoding: string | undefined) => Promise<void>;
}

/** A class that may define beans, and how it was come by. */
export class ConfigurationClass implements AnnotationMetadata {
  readonly annotations: MergedAnnotations;
  /** Empty for a class that has a definition of its own. */
  readonly importers = new Map<ConfigurationClass, Source>();
  /** The last class to import it, for `setImportMetadata`. */
  importedBy: AnnotationMetadata | undefined;
  /** Whether a deferred selector has brought it, behind all of the application's own beans. */
  isDeferred = false;
  readonly registrars: { registrar: ImportBeanDefinitionRegistrar; importer: AnnotationMetadata; source: Source }[] =
    [];

  constructor(
    readonly type: Class,
    /** An imported class has none until it is registered. */
    public beanName: string | undefined,
  ) {
    this.annotations = MergedAnnotations.from(type);
  }
}

/** What users' code is shown of a class. */
export function metadataOf(type: Class): AnnotationMetadata {
  return { type, annotations: MergedAnnotations.from(type) };
}

/** Where an annotation's relative paths start from: the module that is running, and then its source. */
export function foldersOf({ origin }: Pick<MergedAnnotation, 'origin'>): string[] {
  return [
    ...new Set(
      [origin.module ?? origin.source.file, origin.source.file].map((file) => path.dirname(path.resolve(file))),
    ),
  ];
}

/** Runs a step whose problems are collected. What it would have defined is then missing. */
export async function collecting({ problems }: ConfigurationHost, step: () => unknown): Promise<void> {
  try {
    await step();
  } catch (error) {
    problems.absorb(error);
    problems.noteLostDefinitions();
  }
}

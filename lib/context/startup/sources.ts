import path from 'node:path';
import type { ProblemList } from '../../core/errors/problem-list.js';
import { folderOf, type Source } from '../../core/places/source.js';
import { locationOf, type Resource } from '../../core/resources/resource.js';
import { describeKind, isProducer, type Class } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import type { ReaderHost } from '../../readers/reader-host.js';
import { Reading } from '../../readers/reading.js';
import { ANNOTATIONS, enableAnnotations } from '../annotation-config/enabling.js';
import type { ContextParts } from '../setup/context-parts.js';
import { isWiring, WIRING, type CompiledWiring } from './wiring.js';

/** A path, URL, resource or glob of bean files, a class, or compiled wiring. */
export type BeanSource = string | URL | Resource | Class | CompiledWiring;

export interface SourceList {
  readonly sources: readonly BeanSource[];
  /** What text and URLs are: bean files, and where a plain path is tried first; or places to scan, and the module that names them. */
  readonly places: 'working directory' | 'classpath' | { readonly scanFrom: string | undefined };
  /** Where the program named them. Absent for the command line. */
  readonly from: Source | undefined;
}

/** Step one of the pipeline, for the sources that a context was given. */
export async function readSources(
  parts: ContextParts,
  { sources: given, places, from }: SourceList,
  problems: ProblemList,
): Promise<void> {
  const { host } = parts;
  const sources: Exclude<BeanSource, CompiledWiring>[] = [];
  for (const source of given) sources.push(...(isWiring(source) ? await source[WIRING].open(parts) : [source]));
  const folders =
    places === 'classpath' ? [...host.locator.roots, process.cwd()] : [process.cwd(), ...host.locator.roots];
  const reading = new Reading(host, problems);
  const hasClasses = typeof places === 'object' || sources.some(isProducer);
  if (hasClasses) enableAnnotations(host.definitions, from);
  for (const source of sources.map(locationOf)) {
    if (isProducer(source)) await registerClass(host, source, from, problems);
    else if (typeof source !== 'string' && !((source as unknown) instanceof URL)) {
      problems.add({
        code: 'bad-argument',
        message: `A source is a path, a URL or a class, not ${describeKind(source)}.`,
        source: from,
      });
    } else if (typeof places === 'string') await reading.read(source, { folders });
    else {
      const { Scan } = await ANNOTATIONS.get();
      const starts = [places.scanFrom === undefined ? folderOf(from) : path.dirname(places.scanFrom), process.cwd()];
      await new Scan(host, problems, {
        basePackages: [String(source)],
        options: {},
        folders: starts,
        source: from,
      }).register();
    }
  }
  // One wildcard among several sources may well match nothing, but an application of nothing at all is a slip.
  if (sources.length > 0 && reading.filesRead === 0 && problems.size === 0 && !hasClasses) {
    const hint = `A path starts from ${folders[0]}.`;
    problems.add({
      code: 'no-such-resource',
      message: `No file matches ${quotedList(sources.map(String), 'or')}.`,
      source: from,
      hint,
    });
  }
}

export async function registerClass(
  host: ReaderHost,
  type: Class,
  from: Source | undefined,
  problems: ProblemList,
  name?: string,
): Promise<void> {
  try {
    await (await ANNOTATIONS.get()).registerClass(host, type, from, name);
  } catch (error) {
    problems.absorb(error);
    problems.noteLostDefinitions();
  }
}

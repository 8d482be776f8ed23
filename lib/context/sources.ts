import { BeanDefinitionBuilder } from '../beans/definition/bean-definition-builder.js';
import type { ProblemList } from '../core/errors/problem-list.js';
import { describeKind, isProducer, type Class } from '../core/objects.js';
import type { Source } from '../core/source.js';
import { decapitalize, quotedList } from '../core/words.js';
import type { ReaderHost } from '../readers/reader-host.js';
import { Reading } from '../readers/reading.js';

/** A path, URL or glob of bean files, or a class. */
export type BeanSource = string | URL | Class;

export interface SourceList {
  readonly sources: readonly BeanSource[];
  /** Whether a plain path is tried under the classpath roots before the working directory. */
  readonly classpathFirst: boolean;
  /** Where the program named them. */
  readonly from: Source;
}

/** Step one of the pipeline, for the sources that a context was given. */
export async function readSources(
  host: ReaderHost,
  { sources, classpathFirst, from }: SourceList,
  problems: ProblemList,
): Promise<void> {
  const folders = classpathFirst ? [...host.locator.roots, process.cwd()] : [process.cwd(), ...host.locator.roots];
  const reading = new Reading(host, problems);
  for (const source of sources) {
    if (typeof source === 'string' || source instanceof URL) await reading.read(source, { folders });
    else if (isProducer(source)) registerClass(host, source, from);
    else
      problems.add({
        code: 'bad-argument',
        message: `A source is a path, a URL or a class, not ${describeKind(source)}.`,
        source: from,
      });
  }
  // One wildcard among several sources may well match nothing, but an application of nothing at all is a slip.
  if (sources.length > 0 && reading.filesRead === 0 && problems.size === 0 && !sources.some(isProducer)) {
    const hint = `A path starts from ${folders[0]}.`;
    problems.add({
      code: 'no-such-resource',
      message: `No file matches ${quotedList(sources.map(String), 'or')}.`,
      source: from,
      hint,
    });
  }
}

function registerClass({ definitions }: ReaderHost, type: Class, source: Source): void {
  const definition = { ...BeanDefinitionBuilder.genericBeanDefinition(type).getBeanDefinition(), source };
  definitions.register(decapitalize(type.name) || definitions.generateName(definition), definition);
}

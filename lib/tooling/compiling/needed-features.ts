import type * as Runtime from '../../compiled/index.js';
import { areAnnotationsEnabled } from '../../context/annotation-config/enabling.js';
import { springNamespace } from '../../readers/xml/namespace-uris.js';
import { textOrNothing } from '../indexing/bean-files.js';
import type { Surveyed } from './survey.js';

export type FeatureName = Exclude<keyof typeof Runtime, 'defineWiring' | 'loadWiring'>;

/** The parts of beanwire that a bundle has to have. One too many costs only size, so a mere mention counts. */
export function neededFeatures(
  { parts, branches, trace }: Surveyed,
  settings: readonly string[],
  hasTypes: boolean,
): FeatureName[] {
  const files = [...branches.beanFiles.values()];
  const namespaces = new Set(
    files.flatMap((file) => ('xml' in file ? file.xml.names.map(([, namespace]) => namespace) : [])),
  );
  const texts = files.flatMap((file) => {
    if ('xml' in file) return file.xml.strings;
    return 'properties' in file ? file.properties.entries.map(([, value]) => value) : [];
  });
  const mentions = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  const values = settings.map(textOrNothing);
  const annotations =
    areAnnotationsEnabled(parts.container.definitions) ||
    trace.searches.size > 0 ||
    mentions(/^(org\.springframework\..*(annotation|stereotype)|(javax|jakarta)\.inject)\./);
  const hasLooseSettings = parts.options.propertySources !== undefined;
  const isNeeded: Record<FeatureName, boolean> = {
    annotations,
    aop: namespaces.has(springNamespace('aop')),
    expressions: annotations || mentions(/#\{/) || values.some((text) => text.includes('#{')),
    globs: annotations || hasLooseSettings || mentions(/[*?]|(?<![$#])\{.*,.*\}|MessageSource$/),
    task: namespaces.has(springNamespace('task')),
    tx: namespaces.has(springNamespace('tx')),
    types: hasTypes,
    xmlProperties: settings.some((file) => /\.xml\b/i.test(file)),
    yaml: hasLooseSettings || mentions(/\.ya?ml\b|Yaml/) || settings.some((file) => /\.ya?ml\b/i.test(file)),
  };
  return (Object.keys(isNeeded) as FeatureName[]).filter((name) => isNeeded[name]);
}

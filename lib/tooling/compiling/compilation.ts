import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { CompiledSearch, WiringData } from '../../compiled/wiring-format.js';
import { planEveryBean } from '../../context/inspection/wiring.js';
import { tableOf } from '../../context/setup/options.js';
import { run } from '../../core/async/task.js';
import { ResourceLocator } from '../../core/resources/resource-locator.js';
import { isProducer } from '../../core/runtime/objects.js';
import { ALTERNATIVE } from '../../readers/inspection.js';
import { originsOf } from '../../reflection/loading/export-origins.js';
import type { TypeIndex } from '../../reflection/type-index/type-index.js';
import { isInside } from '../checker/file-names.js';
import { applicationOf, isModule, type Application, type ApplicationFlags } from '../examination/application.js';
import { CheckedTypes } from '../examination/checked-types.js';
import { ClassUses } from '../indexing/class-uses.js';
import { projectFolderOf } from '../indexing/index-request.js';
import { typesOfBeans } from '../types/bean-types.js';
import { discover } from './discovery.js';
import { ModuleTable } from './module-table.js';
import { declarationsText, moduleText } from './module-text.js';
import { neededFeatures } from './needed-features.js';
import type { ProjectPaths } from './project-paths.js';
import { reachedTypes } from './reached-types.js';
import { SettingsFiles } from './settings-files.js';
import { survey, type Surveyed } from './survey.js';
import { verdictOf, type Verdict } from './verdict.js';

export interface CompilationFlags extends ApplicationFlags {
  readonly embed?: boolean;
}

export interface Compilation extends Verdict {
  /** The module and its declarations, by their paths. Absent where there are findings. */
  readonly outputs: ReadonlyMap<string, string>;
  /** The files that they follow from. */
  readonly inputs: readonly string[];
  readonly beanFiles: number;
}

/** Reads and links the application under every profile and condition at once, and writes down what that took. */
export async function compileApplication(
  files: readonly string[],
  flags: CompilationFlags,
  paths: ProjectPaths,
): Promise<Compilation> {
  const application = await applicationOf(files, flags);
  const settings = new ClassUses(
    paths.root,
    new ResourceLocator([]),
    tableOf(application.options.properties) as Map<string, string>,
  );
  const valuesOf = (text: string): string[] => settings.valuesOf(text);
  const checked = new CheckedTypes(files, flags, { warn: () => undefined, log: () => undefined });
  const surveyWith = (takesAll: boolean, hasTypes: boolean): Promise<Surveyed> =>
    survey(application, {
      takesAll,
      valuesOf,
      typeIndex: async (host): Promise<TypeIndex | undefined> => (hasTypes ? checked.load(host, []) : undefined),
    });

  // The checker takes seconds, and has nothing to say of wiring that imports no module.
  let all = await surveyWith(true, files.some(isModule));
  const hasTypes =
    files.some(isModule) ||
    all.trace.imported.size > 0 ||
    [...all.parts.host.classes.given.keys()].some((name) => /[#/]/.test(name));
  if (hasTypes && !checked.indexed) all = await surveyWith(true, true);
  const hasRemarks = all.readingFindings.length + all.linkingFindings.length + all.warnings.length > 0;
  const none = all.branches.hasBranched && hasRemarks ? await surveyWith(false, hasTypes) : all;

  const uses = new ClassUses(paths.root, all.parts.host.locator, settings.properties);
  for (const file of all.branches.beanFiles.keys()) uses.read(file);
  const further = await discover(all, uses, application.isBoot);
  const { findings, warnings } = verdictOf(all, none, further);
  const propertyFiles = new SettingsFiles(all, paths, flags.embed ?? false);
  const classSources = application.sources.flatMap((source) =>
    isProducer(source) ? originsOf(source).slice(0, 1) : [],
  );
  const table = await ModuleTable.of(
    all,
    paths,
    classSources.map(({ file }) => pathToFileURL(file).href),
  );
  const beanFiles = [...all.branches.beanFiles];
  const result = {
    findings,
    warnings: [...warnings, ...(await propertyFiles.warnOfSecrets())],
    inputs: [...beanFiles.map(([file]) => file), ...propertyFiles.all, ...table.ownFiles],
    beanFiles: beanFiles.length,
  };
  if (findings.length > 0) return { ...result, outputs: new Map() };

  const typesRoot = projectFolderOf(files);
  const index = checked.indexed && reachedTypes(checked.indexed.index, typesRoot, table.ownFiles);
  const data: WiringData = {
    project: paths.name,
    path: paths.relative(paths.out),
    classpath: classpathOf(all, application, paths),
    sources: sourcesOf(all, application, table, paths),
    beanFiles: beanFiles.map(([file, compiled]) => ({ ...compiled, path: paths.relative(file) })),
    ...propertyFiles.describe(),
    modules: table.describeAll(),
    resolutions: Array.from(
      all.trace.resolutions.values(),
      ({ folder, specifier, url }) => [paths.relative(folder), specifier, table.positionOf(url) ?? -1] as const,
    )
      .filter(([, specifier]) => !path.isAbsolute(specifier))
      .sort(),
    searches: searchesOf(all, table, paths),
    types: index && { root: paths.relative(typesRoot), index },
  };
  const content = {
    data,
    features: neededFeatures(all, propertyFiles.all, index !== undefined),
    specifiers: await table.specifiers(),
    isCommonJs: paths.isCommonJs,
    isApplication: application.isBoot,
  };
  const beanTypes = await beanTypesOf(all, checked, paths);
  const outputs = new Map([[paths.out, moduleText(paths.isTypeScript ? { ...content, beanTypes } : content)]]);
  if (!paths.isTypeScript) outputs.set(paths.declarations, declarationsText(beanTypes, application.isBoot));
  return { ...result, outputs };
}

/** By default the working directory is a root. It counts only if it is a part of the project. */
function classpathOf({ parts }: Surveyed, { options }: Application, paths: ProjectPaths): string[] {
  const isChance = (root: string): boolean =>
    options.classpath === undefined && root === process.cwd() && !isInside(root, paths.root);
  return parts.host.locator.roots.filter((root) => !isChance(root)).map((root) => paths.relative(root));
}

function sourcesOf(
  { parts }: Surveyed,
  { sources }: Application,
  table: ModuleTable,
  paths: ProjectPaths,
): WiringData['sources'] {
  const { locator } = parts.host;
  return sources.flatMap((source): WiringData['sources'] => {
    if (isProducer(source))
      return originsOf(source)
        .slice(0, 1)
        .map(({ file, name }) => [table.positionOf(pathToFileURL(file).href) ?? -1, name]);
    const folders = [process.cwd(), ...locator.roots];
    const files = locator.find(source, folders);
    const hasPlaceholder = files.length === 0 && source.includes('${');
    return (hasPlaceholder ? [locator.locate(source, folders)] : files).map((file) => paths.relative(file));
  });
}

function searchesOf({ trace }: Surveyed, table: ModuleTable, paths: ProjectPaths): CompiledSearch[] {
  return Array.from(trace.searches.values(), ({ search: [folder, base, pattern], found }) => ({
    folder: paths.relative(folder),
    ...(path.isAbsolute(base)
      ? { basePackage: paths.relative(base), isAbsolute: true as const }
      : { basePackage: base }),
    pattern,
    found: found.flatMap(({ file, base: start }) => {
      const url = pathToFileURL(file).href;
      return table.isImported(url) ? [[table.positionOf(url) ?? -1, paths.relative(start)] as const] : [];
    }),
  }));
}

/** A name that several profiles define has the type of any of them. */
async function beanTypesOf(
  { parts }: Surveyed,
  types: CheckedTypes,
  paths: ProjectPaths,
): Promise<Map<string, string>> {
  const plans = await run(planEveryBean(parts.container));
  const unions = new Map<string, Set<string>>();
  for (const [key, type] of await typesOfBeans({ parts, plans, types }, paths.declarations)) {
    const [name = key] = key.split(ALTERNATIVE);
    if (!/#\d+$/.test(name)) unions.set(name, (unions.get(name) ?? new Set<string>()).add(type));
  }
  return new Map(Array.from(unions, ([name, members]) => [name, [...members].join(' | ')]));
}

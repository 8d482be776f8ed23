import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { errorOf, withLocation } from '../../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../../core/errors/limits.js';
import { displayPath, SourceText, type Source } from '../../core/places/source.js';
import type { ResourceLocator } from '../../core/resources/resource-locator.js';
import { statOf } from '../../core/resources/resource.js';
import type { PropertySourceLoader } from '../../env/property-source-loader.js';
import { childKey, type PropertyEntry } from '../../env/property-source.js';
import { restartOnChange } from '../../core/resources/watch-mode.js';
import { realPath } from '../../reflection/loading/export-origins.js';
import type { FileOptions } from './property-file-loading.js';

/** One place that settings come from, as `spring.config.import` and `spring.config.location` write it. */
export interface ConfigLocation {
  readonly written: string;
  readonly kind: 'file' | 'folder' | 'configtree' | 'env' | 'unknown';
  /** What the locator takes, or the name of the variable. */
  readonly target: string;
  /** Where a relative path starts from. */
  readonly folders: readonly string[];
  readonly isOptional: boolean;
  readonly options: FileOptions;
  readonly source: Source | undefined;
  /** False for the option `propertySources`, which names just the files that it wants. */
  readonly hasProfileVariants: boolean;
}

/** `folder` is that of the importing file. `file:` and `configtree:` always start from the working directory. */
export function parseLocation(written: string, folder: string, source: Source | undefined): ConfigLocation {
  const [, optional, rest = '', hints = ''] =
    /^(optional:)?(.*?)((?:\[(?:\.|\w+=)[^\]]*\])*)$/s.exec(written.trim()) ?? [];
  const [, scheme, inner = rest] = /^([a-z][\w+.-]+\*?):(.*)$/s.exec(rest) ?? [];
  const isPlain = scheme === undefined || ['file', 'classpath', 'classpath*', 'packages'].includes(scheme);
  const kind = isPlain
    ? /[/\\]$/.test(rest)
      ? 'folder'
      : 'file'
    : scheme === 'configtree' || scheme === 'env'
      ? scheme
      : 'unknown';
  const isRelativeFile = scheme === 'file' && !inner.startsWith('/');
  return {
    written,
    kind,
    target: isPlain && !isRelativeFile ? rest : inner,
    folders: [scheme === undefined ? folder : process.cwd()],
    isOptional: optional !== undefined,
    options: {
      extension: /\[(?:extension=)?\.(\w+)\]/.exec(hints)?.[1]?.toLowerCase(),
      encoding: /\[encoding=([^\]]+)\]/.exec(hints)?.[1],
    },
    source,
    hasProfileVariants: true,
  };
}

/** Of two files in one folder, the one with the earlier extension wins. `application.xml` is more likely a bean file. */
const EXTENSIONS = ['properties', 'yml', 'yaml', 'json', 'ini', 'env'];

/** Finds the files of a location. */
export class ConfigFiles {
  readonly #extensions: readonly string[];

  constructor(
    private readonly locator: ResourceLocator,
    loaders: readonly PropertySourceLoader[],
    /** What the files in a folder are called, without their extension. */
    private readonly names: readonly string[],
  ) {
    const added = loaders.flatMap((loader) => loader.getFileExtensions()).map((each) => each.replace(/^\./, ''));
    this.#extensions = [...new Set([...EXTENSIONS, ...added])];
  }

  /** Those for a profile, or else the plain ones. The one that wins comes first. */
  of(location: ConfigLocation, profile?: string): string[] {
    const { kind, target, options, hasProfileVariants } = location;
    if (profile !== undefined && (!hasProfileVariants || /[*?/\\]/.test(profile))) return [];
    const suffix = profile === undefined ? '' : `-${profile}`;
    if (kind === 'file') {
      const variant =
        options.extension === undefined
          ? target.replace(/(?<=[^/\\:])(\.\w+)?$/, (end) => suffix + end)
          : target + suffix;
      return this.#find(variant, location);
    }
    if (kind !== 'folder') return [];
    const files = this.names
      .toReversed()
      .flatMap((name) =>
        this.#extensions.flatMap((extension) => this.#find(`${target}${name}${suffix}.${extension}`, location)),
      );
    // Of the folders that a wildcard finds, the last in the alphabet wins.
    return /\*[/\\]$/.test(target) ? files.sort((a, b) => compareText(path.dirname(b), path.dirname(a))) : files;
  }

  /** The folders of a `configtree:`, the one that wins first. */
  treesOf({ target, folders }: ConfigLocation): string[] {
    const [, parent = target, wildcard] = /^(.*[/\\])(\*)[/\\]?$/.exec(target) ?? [];
    const root = path.resolve(folders[0] ?? '', parent);
    const trees = wildcard ? visibleNamesIn(root).map((name) => path.join(root, name)) : [root];
    return trees.filter((tree) => statOf(tree)?.isDirectory()).reverse();
  }

  /** Whether a location's folder is there, with or without files. */
  hasFolder({ target, folders, source }: ConfigLocation): boolean {
    return statOf(this.locator.locate(target.replace(/\*[/\\]$/, ''), folders, source))?.isDirectory() ?? false;
  }

  #find(pattern: string, { folders, source, hasProfileVariants }: ConfigLocation): string[] {
    const files = this.locator.find(pattern, folders, source);
    // Of the classpath roots the first wins, and of the files that a wildcard finds the last.
    return hasProfileVariants && pattern.startsWith('classpath*:') ? files : files.toReversed();
  }
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Kubernetes keeps the real files in folders such as `..data`, and links to them. */
function visibleNamesIn(folder: string): string[] {
  return statOf(folder)?.isDirectory()
    ? readdirSync(folder)
        .filter((name) => !name.startsWith('..'))
        .sort()
    : [];
}

/** A folder in which each file is one property, as Kubernetes and Docker mount secrets. Each value is a secret, and plain text. */
export function readConfigTree(root: string, limits: Limits, source: Source | undefined): PropertyEntry[] {
  const entriesIn = (folder: string, prefix: string, trail: readonly string[]): PropertyEntry[] =>
    visibleNamesIn(folder).flatMap((name): PropertyEntry[] => {
      const [file, key] = [path.join(folder, name), childKey(prefix, name)];
      const stats = statOf(file);
      // A link may lead back to a folder above it.
      if (stats?.isDirectory())
        return trail.includes(realPath(file)) ? [] : entriesIn(file, key, [...trail, realPath(file)]);
      if (!stats?.isFile()) return [];
      if (stats.size > limits.fileSize)
        throw limitExceeded(limits, 'fileSize', `The size of ${displayPath(file)}`, source);
      restartOnChange(file);
      // An editor or `echo` ends a single line with a line break that is no part of the value.
      const value = readFileSync(file, 'utf8')
        .replace(/^\uFEFF/, '')
        .replace(/^([^\n]*?)\r?\n$/, '$1');
      return [{ key, value, source: new SourceText(file, '').at(0), syntax: 'literal', isSecret: true }];
    });
  try {
    return entriesIn(root, '', [realPath(root)]);
  } catch (error) {
    throw errorOf(withLocation(error, 'no-such-resource', `${displayPath(root)} cannot be read`, source));
  }
}

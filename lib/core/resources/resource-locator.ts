import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Tinyglobby from 'tinyglobby';
import { refusal, type BeansError } from '../errors/beans-error.js';
import { didYouMean } from '../errors/suggest.js';
import { displayPath, type Source } from '../places/source.js';
import { Feature } from '../runtime/feature.js';
import { recording } from '../runtime/recording.js';
import { readdirSync } from './file-system.js';
import { dependencyRoots } from './package-roots.js';
import { isFile, statOf } from './resource.js';
import { globSnapshot } from './snapshot.js';

/** @internal */
export const GLOB = /* @__PURE__ */ new Feature<typeof Tinyglobby>('wildcards');

/** Turns locations (paths, `file:` URLs, `classpath:`, `classpath*:`, `packages:`, with or without wildcards) into files. */
export class ResourceLocator {
  /** The packages that compiled wiring has files of, which need not be installed. */
  readonly compiledPackages: string[] = [];

  constructor(readonly roots: readonly string[]) {}

  /** The classpath roots, and then the folders of the application's packages. That of `folder` counts as the application too. */
  packageRoots(folder?: string): string[] {
    const installed = dependencyRoots(folder === undefined ? this.roots : [...this.roots, folder]);
    return [...new Set([...this.roots, ...this.compiledPackages, ...installed])];
  }

  /**
   * The existing files that a location names, in name order. A plain relative location is tried in each
   * of the folders until one has a match.
   */
  find(
    location: string,
    folders: readonly string[],
    from?: Source,
    accepts: (file: string) => boolean = () => true,
  ): string[] {
    const { pattern, bases, everywhere } = this.#parse(location, folders, from);
    const files: string[] = [];
    for (const base of bases) {
      files.push(...matchesIn(base, pattern).filter(accepts));
      if (files.length > 0 && !everywhere) break;
    }
    for (const file of files) recording.recorder?.fileLocated(file);
    return [...new Set(files)];
  }

  /** As `find`, but a location that names one file must find it. */
  require(location: string, folders: readonly string[], from?: Source): string[] {
    const files = this.find(location, folders, from);
    if (files.length === 0 && !mayMatchNothing(location)) throw this.notFound(location, folders, from);
    return files;
  }

  /** The file that a location names, or would name if it existed. */
  locate(location: string, folders: readonly string[], from?: Source): string {
    const { pattern, bases } = this.#parse(location, folders, from);
    const candidates = bases.map((base) => path.resolve(base, pattern));
    const file = candidates.find((candidate) => statOf(candidate)) ?? candidates[0] ?? path.resolve(pattern);
    recording.recorder?.fileLocated(file);
    return file;
  }

  notFound(location: string, folders: readonly string[], from?: Source): BeansError {
    const { pattern, bases } = this.#parse(location, folders, from);
    const tried = [...new Set(bases.map((base) => path.resolve(base, pattern)))];
    const hint = (): string => {
      if (tried.some((file) => statOf(file)?.isDirectory())) return 'That is a folder. Name a file, or use a wildcard.';
      const siblings = tried.flatMap((file) => namesIn(path.dirname(file)));
      return didYouMean(path.basename(pattern), siblings) ?? `Looked for: ${tried.map(displayPath).join(', ')}`;
    };
    return refusal('no-such-resource', `There is no file '${location}'.`, { source: from, hint });
  }

  #parse(location: string, folders: readonly string[], from: Source | undefined): ParsedLocation {
    const [, scheme, rest = location] = /^([a-z][\w+.-]+\*?):(.*)$/is.exec(location) ?? [];
    switch (scheme?.toLowerCase()) {
      case undefined:
        return { pattern: portable(location), bases: folders };
      case 'classpath':
      case 'classpath*':
        return { pattern: portable(rest).replace(/^\/+/, ''), bases: this.roots, everywhere: scheme.endsWith('*') };
      case 'packages':
        return {
          pattern: portable(rest).replace(/^\/+/, ''),
          bases: this.packageRoots(),
          everywhere: true,
        };
      case 'file':
        return { pattern: portable(pathOfFileUrl(rest)), bases: [process.cwd()] };
      default:
        throw refusal('no-such-resource', `'${location}' is not a local file, and nothing is ever fetched.`, {
          source: from,
          hint: "Use a path, or a location that starts with 'file:' or 'classpath:'.",
        });
    }
  }
}

interface ParsedLocation {
  readonly pattern: string;
  readonly bases: readonly string[];
  readonly everywhere?: boolean;
}

export function mayMatchNothing(location: string): boolean {
  return /[*?]/.test(location);
}

function portable(location: string): string {
  return location.replaceAll('\\', '/');
}

/** People write `file:` before a plain path as often as they write a real URL, so both are understood. */
export function pathOfFileUrl(rest: string): string {
  const literal = rest.replace(/^\/\/(localhost)?(?=\/)/, '');
  if (!rest.startsWith('/') || statOf(literal)) return literal;
  try {
    return fileURLToPath(`file:${rest.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent)}`);
  } catch {
    return literal;
  }
}

function matchesIn(base: string, pattern: string): string[] {
  const literal = path.resolve(base, pattern);
  if (isFile(literal)) return [literal];
  const segments = pattern.split('/');
  const firstWild = segments.findIndex((segment) => /[*?]|\{.*,.*\}/.test(segment));
  if (firstWild === -1) return [];
  // The fixed folders never reach the matcher, so their names may hold any character.
  const cwd = path.resolve(base, segments.slice(0, firstWild).join('/') + (firstWild > 0 ? '/' : ''));
  const glob = segments.slice(firstWild).join('/');
  const options = { cwd, expandDirectories: false, ignore: '**/node_modules/**' };
  const onDisk = GLOB.get().globSync(glob.replace(/[()[\]!+@|]/g, '\\$&'), options);
  return [...new Set([...onDisk, ...globSnapshot(glob, cwd)])].sort().map((file) => path.resolve(cwd, file));
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

import { recording, type FoundModule, type ModuleSearch, type Recorder } from '../../core/runtime/recording.js';
import { keyOf } from '../../reflection/loading/compiled-modules.js';

/** All that a context has taken from the disk while it was surveyed. */
export class Trace implements Recorder {
  readonly located = new Set<string>();
  readonly read = new Set<string>();
  /** By URL, also those whose import has failed. */
  readonly imported = new Set<string>();
  readonly resolutions = new Map<string, { specifier: string; folder: string; url: string }>();
  readonly searches = new Map<string, { search: ModuleSearch; found: readonly FoundModule[] }>();

  fileLocated(file: string): void {
    this.located.add(file);
  }

  fileRead(file: string): void {
    this.read.add(file);
  }

  moduleResolved(specifier: string, folder: string, url: string): void {
    this.resolutions.set(keyOf(folder, specifier), { specifier, folder, url });
  }

  moduleImported(url: string): void {
    this.imported.add(url);
  }

  modulesFound(search: ModuleSearch, found: readonly FoundModule[]): void {
    this.searches.set(keyOf(...search), { search, found });
  }
}

/** Has a step recorded by this trace, or without one not at all. Steps do not overlap, except by nesting. */
export async function tracing<T>(trace: Trace | undefined, step: () => T | Promise<T>): Promise<T> {
  const outer = recording.recorder;
  recording.recorder = trace;
  try {
    return await step();
  } finally {
    recording.recorder = outer;
  }
}

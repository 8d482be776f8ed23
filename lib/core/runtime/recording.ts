/** Hears of all that a context takes from the disk. Paths are absolute. */
export interface Recorder {
  fileLocated(file: string): void;
  fileRead(file: string): void;
  moduleResolved(specifier: string, folder: string, url: string): void;
  moduleImported(url: string): void;
  modulesFound(search: ModuleSearch, modules: readonly FoundModule[]): void;
}

/** What one base package of a scan asks for. */
export type ModuleSearch = readonly [folder: string, basePackage: string, pattern: string];

export interface FoundModule {
  readonly file: string;
  /** The folder whose name starts the dotted name of a class that is under no classpath root. */
  readonly base: string;
}

/** `beanwire compile` sets this, and puts what it hears into the compiled module. */
export const recording: { recorder?: Recorder } = {};

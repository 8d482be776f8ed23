export type Module = Readonly<Record<string, unknown>>;

/**
 * What loads the program's modules: Node, or a test runner with a module system of its own. A bean's class is the
 * one that the program imports only if the same host resolves and loads it.
 */
export interface ModuleHost {
  /** The URL of a package or an alias, as a module in `folder` gets it. Nothing, if the host does not know the name. */
  resolve(specifier: string, folder: string): Promise<string | undefined>;
  load(url: string): Promise<Module>;
}

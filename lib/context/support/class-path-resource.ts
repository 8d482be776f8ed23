import path from 'node:path';
import { callerFile } from '../../core/places/call-site.js';
import { enclosingPackage } from '../../core/resources/package-roots.js';
import { isFile, LOCATION, Resource } from '../../core/resources/resource.js';

/**
 * A file on the classpath. A context that is given one looks under its own roots. By itself it looks in the working
 * directory, and then in the package of the module that made it.
 */
export class ClassPathResource extends Resource {
  readonly #location: string;

  constructor(location: string) {
    const relative = location.replace(/^classpath:/, '').replace(/^\/+/, '');
    const caller = callerFile(new.target);
    const roots = [process.cwd(), ...[(caller && enclosingPackage(caller)) ?? []].flat()];
    const files = roots.map((root) => path.resolve(root, relative));
    super(files.find(isFile) ?? path.resolve(relative));
    this.#location = `classpath:${relative}`;
  }

  /** @internal */
  override [LOCATION](): string {
    return this.#location;
  }
}

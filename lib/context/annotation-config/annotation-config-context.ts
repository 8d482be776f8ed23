import { callerFile, callSite } from '../../core/places/call-site.js';
import type { Class, Producer } from '../../core/runtime/objects.js';
import { GenericApplicationContext, partsOf } from '../generic-application-context.js';
import { splitOptions } from '../load-context.js';
import type { ContextOptions } from '../setup/options.js';

type Given = Class | string | URL;

/** A context of decorated classes. They are registered and scanned for by `refresh()`. */
export class AnnotationConfigApplicationContext extends GenericApplicationContext {
  /** Takes classes to register and places to scan, and then the options. */
  constructor(...sourcesAndOptions: [...(Given | readonly Given[])[], ContextOptions] | (Given | readonly Given[])[]) {
    const [sources, options] = splitOptions<Given | readonly Given[]>(sourcesAndOptions);
    super(options);
    this.#add(sources.flat(), new.target);
  }

  register(...classes: Class[]): this {
    return this.#add(classes, Reflect.get(AnnotationConfigApplicationContext.prototype, 'register'));
  }

  /** Folders, globs, npm packages or dotted packages. A relative one starts from the calling module, or else the working directory. */
  scan(...basePackages: (string | URL)[]): this {
    return this.#add(basePackages, Reflect.get(AnnotationConfigApplicationContext.prototype, 'scan'));
  }

  #add(sources: readonly Given[], callee: Producer): this {
    const parts = partsOf(this);
    parts.state.checkNew('register or scan classes');
    parts.addSources({ sources, places: { scanFrom: callerFile(callee) }, from: callSite(callee) });
    return this;
  }
}

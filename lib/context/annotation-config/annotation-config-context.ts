import { forwardingProxy } from '../../beans/proxies/forwarding-proxy.js';
import { ProblemList } from '../../core/errors/problem-list.js';
import { callerFile, callSite } from '../../core/places/call-site.js';
import { classOf, type Class, type Method, type Producer } from '../../core/runtime/objects.js';
import { GenericApplicationContext, partsOf } from '../generic-application-context.js';
import { splitOptions } from '../load-context.js';
import { provideAllFeatures } from '../setup/features.js';
import type { ContextOptions } from '../setup/options.js';
import { readSources } from '../startup/sources.js';

type Given = Class | string | URL;

/** A context of decorated classes. They are registered and scanned for by `refresh()`, or at once if it is running. */
export class AnnotationConfigApplicationContext extends GenericApplicationContext {
  /** Takes classes to register and places to scan, and then the options. */
  constructor(...sourcesAndOptions: [...(Given | readonly Given[])[], ContextOptions] | (Given | readonly Given[])[]) {
    const [sources, options] = splitOptions<Given | readonly Given[]>(sourcesAndOptions);
    provideAllFeatures();
    super(options);
    this.#add(sources.flat(), new.target);
  }

  /** In a running context, await the result: the classes are registered by then. The same holds for `scan`. */
  register(...classes: Class[]): this {
    return this.#add(classes, Reflect.get(AnnotationConfigApplicationContext.prototype, 'register'));
  }

  /** Folders, globs, npm packages or dotted packages. A relative one starts from the calling module, or else the working directory. */
  scan(...basePackages: (string | URL)[]): this {
    return this.#add(basePackages, Reflect.get(AnnotationConfigApplicationContext.prototype, 'scan'));
  }

  #add(sources: readonly Given[], callee: Producer): this {
    const parts = partsOf(this);
    const list = { sources, places: { scanFrom: callerFile(callee) }, from: callSite(callee) };
    if (parts.state.current !== 'active') {
      parts.state.checkNew('register or scan classes');
      parts.addSources(list);
      return this;
    }

    const added = parts.host.inTurn(async () => {
      const problems = new ProblemList();
      await readSources(parts, list, problems);
      await parts.host.afterReading(problems);
      problems.throwIfAny();
    });
    const then = added.then.bind(added) as Method;
    return forwardingProxy(classOf(this), () => this, new Map([['then', then]])) as this;
  }
}

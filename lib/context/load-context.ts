import { callSite } from '../core/places/call-site.js';
import type { Source } from '../core/places/source.js';
import { isPlainObject } from '../core/runtime/objects.js';
import type { Location } from '../readers/reading.js';
import { GenericApplicationContext, partsOf } from './generic-application-context.js';
import { provideAllFeatures } from './setup/features.js';
import type { ContextOptions } from './setup/options.js';
import type { BeanSource } from './startup/sources.js';

/** Reads the sources, checks them and builds their beans. The extension of a file picks its reader. */
export async function loadContext(
  sources: BeanSource | readonly BeanSource[],
  options?: ContextOptions,
): Promise<GenericApplicationContext> {
  return contextOf(sources, options, callSite(loadContext)).refresh();
}

/** @internal A context that will read the sources when it is refreshed. */
export function contextOf(
  sources: BeanSource | readonly BeanSource[],
  options: ContextOptions | undefined,
  from: Source | undefined,
): GenericApplicationContext {
  provideAllFeatures();
  const context = new GenericApplicationContext(options);
  partsOf(context).addSources({ sources: [sources].flat(), places: 'working directory', from });
  return context;
}

type Locations = Location | readonly Location[];

/** A context of bean files under the classpath roots. They are read by `refresh()`. */
export class ClassPathXmlApplicationContext extends GenericApplicationContext {
  constructor(...locationsAndOptions: [...Locations[], ContextOptions] | Locations[]) {
    const [locations, options] = splitOptions<Locations>(locationsAndOptions);
    provideAllFeatures();
    super(options);
    partsOf(this).addSources({ sources: locations.flat(), places: 'classpath', from: callSite(new.target) });
  }
}

/** Spring's constructors take any number of sources, so the options are whatever plain object comes last. */
export function splitOptions<T>(
  args: readonly (T | ContextOptions)[],
): [sources: T[], options: ContextOptions | undefined] {
  const last = args.at(-1);
  return isPlainObject(last) || last === undefined
    ? [args.slice(0, -1) as T[], last as ContextOptions | undefined]
    : [args as T[], undefined];
}

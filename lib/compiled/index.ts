// What the modules that `beanwire compile` writes import. A program has no use for it.
import { GenericApplicationContext } from '../context/generic-application-context.js';
import type { ContextOptions } from '../context/setup/options.js';
import { callerFile } from '../core/places/call-site.js';
import { Wiring, type WiringDefinition } from './wiring.js';

/** @internal */
export {
  provideAnnotations as annotations,
  provideAop as aop,
  provideExpressions as expressions,
  provideGlobs as globs,
  provideTask as task,
  provideTx as tx,
  provideTypes as types,
  provideXmlProperties as xmlProperties,
  provideYaml as yaml,
} from '../context/setup/features.js';

/** In a variable, so that no bundler follows it. */
const WHOLE_PACKAGE = 'beanwire';

/** @internal Gives the default export of a compiled module. */
export function defineWiring(definition: WiringDefinition): Wiring {
  return new Wiring(definition, callerFile(defineWiring), ownFile());
}

/** @internal As `loadContext`, but a bundle then has only the parts of beanwire that the wiring needs. */
export async function loadWiring(wiring: Wiring, options?: ContextOptions): Promise<GenericApplicationContext> {
  const { running, library } = wiring;
  // Where beanwire is installed and not bundled, the options and the property files may need any part of it.
  if (running !== library)
    await import(/* webpackIgnore: true */ /* @vite-ignore */ WHOLE_PACKAGE).catch(() => undefined);
  const context = new GenericApplicationContext(options);
  context.addSources(wiring);
  return context.refresh();
}

function ownFile(): string | undefined {
  return callerFile(ownFile);
}

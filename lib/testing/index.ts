import type { ApplicationOptions } from '../boot/index.js';
import { partsOf, type GenericApplicationContext } from '../context/generic-application-context.js';
import { contextOf } from '../context/load-context.js';
import { tableOf, type ContextOptions } from '../context/setup/options.js';
import type { BeanSource } from '../context/startup/sources.js';
import { callSite } from '../core/places/call-site.js';
import { refusal } from '../core/errors/beans-error.js';
import { describeKind, isPlainObject } from '../core/runtime/objects.js';
import type { BeanType } from '../reflection/types/token.js';
import { keepOnly } from './slicing.js';
import { replacing } from './replaced-beans.js';
import { ReplacedProperties } from './replaced-properties.js';

type Table = Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>;

export interface TestContextOptions extends ContextOptions {
  /** Objects that stand in for beans, by name or alias. Each is injected wherever its bean would have been. */
  replaceBeans?: Table;
  /** Values that win over every other source. Unlike in `properties`, a key that nothing has or asks for is refused. */
  replaceProperties?: Table;
  /** Beans, by name or by type. The context has only these, what they need, and the post-processors. */
  only?: string | BeanType | readonly (string | BeanType)[];
  /** Prepares the context as `runApplication` does, with these of its options. No runner is run. */
  boot?: boolean | Pick<ApplicationOptions, 'args' | 'exclude'>;
}

/** As `loadContext`, with some beans or properties replaced, or with only a part of the beans. */
export async function loadTestContext(
  sources: BeanSource | readonly BeanSource[],
  options: TestContextOptions = {},
): Promise<GenericApplicationContext> {
  const from = callSite(loadTestContext);
  const { replaceBeans: beans, replaceProperties: properties, only, boot, ...others } = options;
  for (const [name, table] of Object.entries({ replaceBeans: beans, replaceProperties: properties })) {
    if (table !== undefined && !isPlainObject(table) && !(table instanceof Map))
      throw refusal('bad-option', `The option '${name}' is ${describeKind(table)}, and has to be an object or a Map.`);
  }
  const context = boot
    ? await (
        await import('../boot/index.js')
      ).createApplication(sources, { ...others, args: [], ...(boot !== true && boot) })
    : contextOf(sources, others, from);
  const parts = partsOf(context);
  const replaced = new ReplacedProperties(parts, tableOf(properties));
  context.addBeanFactoryPostProcessor(replacing(parts, tableOf(beans), from));
  if (only !== undefined) parts.beforeLinking = () => keepOnly(parts, [only].flat(), from);
  await context.refresh();
  const unknown = replaced.refuseUnknown(from);
  if (!unknown) return context;
  await context.close();
  throw unknown;
}

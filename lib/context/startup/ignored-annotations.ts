import { EventListener, PostConstruct, PreDestroy } from '../../annotations/decorators/components.js';
import { Bean, ConfigurationProperties } from '../../annotations/decorators/configuration.js';
import { Autowired, Inject, Lookup, Required, Resource, Value } from '../../annotations/decorators/injection.js';
import { hierarchyOf, MergedAnnotations } from '../../annotations/model/merged-annotations.js';
import { annotationsIn, type Placed } from '../../annotations/model/store.js';
import type { Class } from '../../core/runtime/objects.js';
import type { ContextParts } from '../setup/context-parts.js';

const HAVE_NO_EFFECT = 'have no effect: annotations are not turned on. Add <context:annotation-config/>.';
const TRANSACTIONAL = Symbol.for('beanwire.@Transactional');

/** Warns of the first annotation that needs something to be turned on, where leaving that off is hardly meant. */
export function warnOfIgnoredAnnotations({ container, warn }: ContextParts): void {
  const annotated: { name: string; placed: readonly Placed[] }[] = [];
  let lastWithout: Class | undefined;
  container.definitions.names().forEach((name) => {
    const instantiation = container.linker.known(name)?.instantiation;
    if (instantiation?.kind !== 'construct' || instantiation.type === lastWithout) return;
    const placed = annotationsIn(instantiation.type);
    if (placed.length > 0) annotated.push({ name, placed });
    else lastWithout = instantiation.type;
  });
  const unread = container.metadata.current
    ? undefined
    : annotated.find(({ placed }) => placed.some(needsAnnotationConfig));
  if (unread) {
    warn(`The decorators of '${unread.name}' ${HAVE_NO_EFFECT}`, container.definitions.get(unread.name)?.source);
  }
  // Without its transactions an application seems to work, until the first failure leaves half of a change behind.
  const { definitions } = container;
  if (definitions.has('beanwire.transactionAdvisor')) return;
  const merged = annotated.flatMap(({ placed }) => new MergedAnnotations(placed.map(({ use }) => use)).merged);
  const use = merged.find(({ type }) => type.key === TRANSACTIONAL);
  if (use && !definitions.names().some((name) => definitions.get(name)?.attributes?.get('beanwire.readsTransactional')))
    warn(
      '@Transactional has no effect. Turn it on with @EnableTransactionManagement or <tx:annotation-driven/>.',
      use.source,
    );
}

/** For an object that the program has the context build or inject. */
export function warnIfAnnotationsAreOff({ container, warn }: ContextParts, type: Class): void {
  const unread = container.metadata.current
    ? undefined
    : hierarchyOf(type).flatMap(annotationsIn).find(needsAnnotationConfig);
  if (unread) warn(`The decorators of ${type.name} ${HAVE_NO_EFFECT}`, unread.use.source);
}

function needsAnnotationConfig({ site, use }: Placed): boolean {
  const annotations = new MergedAnnotations([use]);
  if (site.kind === 'class') return annotations.isPresent(ConfigurationProperties);
  return [Autowired, Inject, Value, Resource, Required, PostConstruct, PreDestroy, EventListener, Lookup, Bean].some(
    (known) => annotations.isPresent(known),
  );
}

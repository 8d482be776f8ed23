import { EventListener, PostConstruct, PreDestroy } from '../../annotations/decorators/components.js';
import { Bean, ConfigurationProperties } from '../../annotations/decorators/configuration.js';
import { Autowired, Inject, Required, Resource, Value } from '../../annotations/decorators/injection.js';
import { MergedAnnotations } from '../../annotations/model/merged-annotations.js';
import { annotationsIn, type Placed } from '../../annotations/model/store.js';
import type { ContextParts } from '../setup/context-parts.js';

const TRANSACTIONAL = Symbol.for('beanwire.@Transactional');

/** Warns of the first annotation that needs something to be turned on, where leaving that off is hardly meant. */
export function warnOfIgnoredAnnotations({ container, warn }: ContextParts): void {
  const annotated = container.definitions.names().flatMap((name) => {
    const instantiation = container.linker.known(name)?.instantiation;
    const placed = instantiation?.kind === 'construct' ? annotationsIn(instantiation.type) : [];
    return placed.length > 0 ? { name, placed } : [];
  });
  const unread = container.metadata.current
    ? undefined
    : annotated.find(({ placed }) => placed.some(needsAnnotationConfig));
  if (unread) {
    warn(
      `The decorators of '${unread.name}' have no effect: annotations are not turned on. Add <context:annotation-config/>.`,
      container.definitions.get(unread.name)?.source,
    );
  }
  // Without its transactions an application seems to work, until the first failure leaves half of a change behind.
  if (container.definitions.has('beanwire.transactionAdvisor')) return;
  const merged = annotated.flatMap(({ placed }) => new MergedAnnotations(placed.map(({ use }) => use)).merged);
  const use = merged.find(({ type }) => type.key === TRANSACTIONAL);
  if (use)
    warn(
      '@Transactional has no effect. Turn it on with @EnableTransactionManagement or <tx:annotation-driven/>.',
      use.source,
    );
}

function needsAnnotationConfig({ site, use }: Placed): boolean {
  const annotations = new MergedAnnotations([use]);
  if (site.kind === 'class') return annotations.isPresent(ConfigurationProperties);
  return [Autowired, Inject, Value, Resource, Required, PostConstruct, PreDestroy, EventListener, Bean].some((known) =>
    annotations.isPresent(known),
  );
}

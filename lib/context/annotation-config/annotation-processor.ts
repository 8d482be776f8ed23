import { AnnotationMetadataReader } from '../../annotations/annotation-metadata.js';
import { ConfigurationProcessing } from '../../annotations/configuration/processing.js';
import { annotationTypeOf } from '../../annotations/model/annotation-type.js';
import type { Container } from '../../beans/container.js';
import { simpleNameOf } from '../../beans/injection/qualifier-matching.js';
import { LOWEST_PRECEDENCE, PriorityOrdered } from '../../beans/ordering.js';
import { run } from '../../core/async/task.js';
import type { ProblemList } from '../../core/errors/problem-list.js';
import type { Class } from '../../core/runtime/objects.js';
import { loadPropertyFile } from '../configuration/property-file-loading.js';
import type { ContextParts } from '../setup/context-parts.js';
import { ContextAware } from '../support/context-aware.js';
import { ListenerMethods } from './listener-methods.js';

/** Turns annotations on for its context, and processes the configuration classes. Of several, only the first does anything. */
export class AnnotationProcessor extends ContextAware {
  static readonly interfaces = [PriorityOrdered];

  getOrder(): number {
    return LOWEST_PRECEDENCE;
  }

  async postProcessBeanDefinitionRegistry(): Promise<void> {
    const { parts } = this;
    if (parts.processConfiguration) return;
    await turnAnnotationsOn(parts)(parts.problems);
  }
}

/** Gives the function that processes the configuration classes, which the context keeps for classes that come later. */
export function turnAnnotationsOn(parts: ContextParts): (problems: ProblemList) => Promise<void> {
  const { container, environment } = parts;
  const metadata = (container.metadata.current = new AnnotationMetadataReader(container.reflection));
  parts.events.methods = new ListenerMethods(parts, metadata);

  let lastFile: string | undefined;
  const addPropertyFile = async (file: string, encoding: string | undefined): Promise<void> => {
    const source = await run(loadPropertyFile(parts, file, { encoding }));
    if (lastFile === undefined) environment.getPropertySources().addLast(source);
    else environment.getPropertySources().addBefore(lastFile, source);
    lastFile = source.name;
  };
  const host = { reader: parts.host, problems: parts.problems, metadata, addPropertyFile };
  const processing = new ConfigurationProcessing(host, () => constructedClasses(container));

  return (parts.processConfiguration = async (problems) => {
    host.problems = problems;
    await processing.run();
    problems.endStep();
  });
}

async function constructedClasses({ linker, definitions, merged, prediction }: Container): Promise<Map<string, Class>> {
  await run(linker.loadClasses());
  const classes = new Map<string, Class>();
  for (const name of definitions.names()) {
    const definition = merged.tryLocal(name);
    const type = definition && !definition.abstract ? prediction.constructedClass(definition) : undefined;
    if (type) classes.set(name, type);
  }
  return classes;
}

/** Makes qualifiers of annotations that do not carry `@Qualifier` themselves. */
export class CustomAutowireConfigurer extends ContextAware {
  /** The annotations, or their names. */
  customQualifierTypes = new Set<unknown>();

  postProcessBeanFactory(): void {
    const metadata = this.parts.container.metadata.current;
    if (!(metadata instanceof AnnotationMetadataReader)) return;
    for (const type of this.customQualifierTypes)
      metadata.customQualifiers.add(annotationTypeOf(type)?.name ?? simpleNameOf(String(type)));
  }
}

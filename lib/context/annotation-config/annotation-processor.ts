import { AnnotationMetadataReader } from '../../annotations/annotation-metadata.js';
import { ConfigurationProcessing } from '../../annotations/configuration/processing.js';
import { annotationTypeOf } from '../../annotations/model/annotation-type.js';
import { simpleNameOf } from '../../beans/injection/qualifier-matching.js';
import { LOWEST_PRECEDENCE, PriorityOrdered } from '../../beans/ordering.js';
import { run } from '../../core/async/task.js';
import type { Class } from '../../core/runtime/objects.js';
import { loadPropertyFile } from '../configuration/property-file-loading.js';
import { ContextAware } from '../support/context-aware.js';
import { ListenerMethods } from './listener-methods.js';

/** Turns annotations on for its context, and processes the configuration classes. Of several, only the first does anything. */
export class AnnotationProcessor extends ContextAware {
  static readonly interfaces = [PriorityOrdered];
  #lastPropertyFile: string | undefined;

  getOrder(): number {
    return LOWEST_PRECEDENCE;
  }

  async postProcessBeanDefinitionRegistry(): Promise<void> {
    const { parts } = this;
    const { container, host, problems } = parts;
    if (container.metadata.current) return;
    const metadata = (container.metadata.current = new AnnotationMetadataReader(container.reflection));
    parts.events.methods = new ListenerMethods(parts, metadata);
    const addPropertyFile = (file: string, encoding: string | undefined) => this.#addPropertyFile(file, encoding);
    await new ConfigurationProcessing({ reader: host, problems, metadata, addPropertyFile }, () =>
      this.#classes(),
    ).run();
    problems.endStep();
  }

  async #classes(): Promise<Map<string, Class>> {
    const { linker, definitions, merged, prediction } = this.parts.container;
    await run(linker.loadClasses());
    const classes = new Map<string, Class>();
    for (const name of definitions.names()) {
      const definition = merged.tryLocal(name);
      const type = definition && !definition.abstract ? prediction.constructedClass(definition) : undefined;
      if (type) classes.set(name, type);
    }
    return classes;
  }

  async #addPropertyFile(file: string, encoding: string | undefined): Promise<void> {
    const sources = this.parts.environment.getPropertySources();
    const source = await run(loadPropertyFile(this.parts, file, encoding));
    if (this.#lastPropertyFile === undefined) sources.addLast(source);
    else sources.addBefore(this.#lastPropertyFile, source);
    this.#lastPropertyFile = source.name;
  }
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

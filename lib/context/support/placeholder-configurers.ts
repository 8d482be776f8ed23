import { LOWEST_PRECEDENCE, PriorityOrdered } from '../../beans/ordering.js';
import { run, type Task } from '../../core/async/task.js';
import { errorOf, refusal } from '../../core/errors/beans-error.js';
import { DEFAULT_SYNTAX } from '../../env/placeholder-syntax.js';
import type { PropertySource } from '../../env/property-source.js';
import { environmentVariables } from '../../env/system-sources.js';
import { PlaceholderPass, type PassSettings } from '../configuration/placeholder-pass.js';
import type { GenericApplicationContext } from '../generic-application-context.js';
import { PropertyFiles } from './property-files.js';

/** A post-processor that applies property files to the definitions. */
export abstract class PropertyConfigurer extends PropertyFiles {
  static readonly interfaces = [PriorityOrdered];
  order = LOWEST_PRECEDENCE;

  getOrder(): number {
    return this.order;
  }

  setOrder(order: number): void {
    this.order = order;
  }

  postProcessBeanFactory(context: GenericApplicationContext): Promise<void> {
    // One that the program has added itself is no bean, and has not been told.
    if (!this.hasContext) this.setApplicationContext(context);
    return run(this.apply());
  }

  protected abstract apply(): Task;
}

abstract class PlaceholderConfigurer extends PropertyConfigurer {
  placeholderPrefix = DEFAULT_SYNTAX.prefix;
  placeholderSuffix = DEFAULT_SYNTAX.suffix;
  valueSeparator: string | null = DEFAULT_SYNTAX.separator;
  ignoreUnresolvablePlaceholders = false;
  trimValues = false;
  nullValue: string | null = null;
  #name = '';

  setBeanName(name: string): void {
    this.#name = name;
  }

  setPlaceholderPrefix(prefix: string): void {
    this.placeholderPrefix = prefix;
  }

  setPlaceholderSuffix(suffix: string): void {
    this.placeholderSuffix = suffix;
  }

  setValueSeparator(separator: string | null): void {
    this.valueSeparator = separator;
  }

  setIgnoreUnresolvablePlaceholders(ignore: boolean): void {
    this.ignoreUnresolvablePlaceholders = ignore;
  }

  setTrimValues(trim: boolean): void {
    this.trimValues = trim;
  }

  setNullValue(text: string | null): void {
    this.nullValue = text;
  }

  /** Puts the local sources and the environment's in their order of precedence. */
  protected abstract arrange(local: PropertySource[], environment: PropertySource[]): PropertySource[];

  protected *apply(): Task {
    const { container, environment, placeholderTraps } = this.parts;
    const inherited = [...environment.getPropertySources()];
    const first = inherited.filter(({ winsOverLocalFiles }) => winsOverLocalFiles);
    const sources = [...new Set([...first, ...this.arrange(yield* this.localSources(), inherited)])];
    placeholderTraps.beginConfigurer(sources, this.place);
    const settings = this.#settings(sources);
    this.parts.placeholderSettings.push(settings);
    const pass = new PlaceholderPass(settings);
    for (const [name, definition] of container.definitions.entries())
      if (name !== this.#name) pass.resolveDefinition(name, definition);
    pass.resolveAliases(container.definitions);
    if (pass.findings.length > 0) throw errorOf(pass.findings);
  }

  #settings(sources: PropertySource[]): PassSettings {
    const { placeholderPrefix: prefix, placeholderSuffix: suffix, trimValues, nullValue, parts } = this;
    if (!prefix || !suffix)
      throw refusal('bad-definition', 'The prefix and the suffix of placeholders cannot be empty.');
    return {
      sources,
      syntax: { prefix, suffix, separator: this.valueSeparator ?? '' },
      limits: parts.host.limits,
      ignoreUnresolvable: this.ignoreUnresolvablePlaceholders,
      trimValues,
      nullValue,
      onUnanswered: (key, how, source) =>
        parts.placeholderTraps.noteUnanswered(key, { how, source, configurer: this.place }),
    };
  }
}

/** Resolves `${...}` from the environment, and then from its own files. */
export class PropertySourcesPlaceholderConfigurer extends PlaceholderConfigurer {
  protected arrange(local: PropertySource[], environment: PropertySource[]): PropertySource[] {
    return this.localOverride ? [...local, ...environment] : [...environment, ...local];
  }
}

const MODES = ['NEVER', 'FALLBACK', 'OVERRIDE'];

/** The older configurer: by default its own files win. The environment stands in for Java's system properties. */
export class PropertyPlaceholderConfigurer extends PlaceholderConfigurer {
  static readonly SYSTEM_PROPERTIES_MODE_NEVER = 0;
  static readonly SYSTEM_PROPERTIES_MODE_FALLBACK = 1;
  static readonly SYSTEM_PROPERTIES_MODE_OVERRIDE = 2;
  systemPropertiesMode = 1;
  searchSystemEnvironment = true;

  setSystemPropertiesModeName(name: string): void {
    this.systemPropertiesMode = MODES.indexOf(name.trim().toUpperCase().replace('SYSTEM_PROPERTIES_MODE_', ''));
  }

  protected arrange(local: PropertySource[], environment: PropertySource[]): PropertySource[] {
    const system = environment.filter((source) => this.searchSystemEnvironment || source !== environmentVariables);
    const order = [local, [...local, ...system], [...system, ...local]][this.systemPropertiesMode];
    if (!order) throw refusal('bad-value', `Its system properties mode is none of ${MODES.join(', ')}.`);
    return order;
  }
}

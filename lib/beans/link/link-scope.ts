import { findingsOf, withLocation } from '../../core/errors/beans-error.js';
import type { Limits } from '../../core/errors/limits.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Source } from '../../core/places/source.js';
import type { PropertyOrigin, TextPart } from '../../env/placeholder-resolver.js';
import type { PropertySource } from '../../env/property-source.js';
import type { Conversions } from '../../reflection/conversion/conversions.js';
import type { ClassLoader } from '../../reflection/loading/class-loader.js';
import type { Reflection } from '../../reflection/reflection.js';
import type { BeanType } from '../../reflection/types/token.js';
import type { BeanFactory } from '../bean-factory.js';
import type { Scopes } from '../creation/1-scopes/scopes.js';
import type { DependencyGraph } from '../creation/4-destruction/dependency-graph.js';
import type { Candidates } from '../injection/candidates.js';
import type { MetadataHolder } from '../injection/class-metadata.js';
import type { Dependency, ObjectProvider } from '../injection/dependency.js';
import type { BeanNames } from '../registry/bean-names.js';
import type { MergedDefinitions } from '../registry/merged-definitions.js';
import type { BeansByType } from '../types/beans-by-type.js';
import type { TypePrediction } from '../types/type-prediction.js';
import type { LinkWarnings } from './link-warnings.js';
import type { BeanPlan } from './plan.js';

/** What linking consults. */
export interface LinkServices {
  readonly names: BeanNames;
  readonly merged: MergedDefinitions;
  readonly classes: ClassLoader;
  readonly reflection: Reflection;
  readonly conversions: Conversions;
  readonly scopes: Scopes;
  readonly prediction: TypePrediction;
  readonly limits: Limits;
  readonly warnings: LinkWarnings;
  /** For the methods that the container overrides. */
  readonly factory: Pick<BeanFactory, 'getBean' | 'getBeanAsync' | 'containsBean'>;
  /** For a `@Lookup` method that goes by type. */
  readonly providerOf: (dependency: Dependency) => ObjectProvider<unknown>;
  /** Takes the uses that a plan shows, for the order of destruction. */
  readonly dependencies: Pick<DependencyGraph, 'noteUse'>;
  /** Notes a use by the bean whose code is running. */
  readonly noteUseByCaller: (name: string) => void;
  /** False in the tests that hold each shortcut against the long way. */
  readonly takesShortcuts: boolean;
  readonly types: BeansByType;
  readonly candidates: Candidates;
  readonly metadata: MetadataHolder;
  /** What the context itself gives for a type, such as its environment. */
  readonly resolvable: (type: BeanType | undefined) => unknown;
  /** For the text in decorators: by the configurers if there are any, or else from the environment. */
  readonly resolvePlaceholders: (text: string, origin?: PropertyOrigin) => TextPart[];
  /** Those of the configurers and of the environment, the one that wins first. */
  readonly propertySources: () => readonly PropertySource[];
  /** Properties that the Aware callbacks set, which autowiring leaves alone. */
  readonly awareProperties: ReadonlySet<string>;
}

/** The linking of one bean. It goes on after a problem, so that all of them are found. */
export class LinkScope {
  readonly beanName: string;
  readonly beanKey: string;
  /** How messages speak of the bean. */
  readonly label: string;
  readonly beanScope: string;
  /** False where the text that the bean is given is for a class that knows what to make of it. */
  needsTypes = true;

  constructor(
    readonly services: LinkServices,
    bean: Pick<BeanPlan, 'name' | 'label' | 'scope'> & { readonly key?: string },
    /** Stands in wherever a value has no place of its own. */
    readonly source: Source | undefined,
    readonly findings: Finding[],
  ) {
    this.beanName = bean.name;
    this.beanKey = bean.key ?? bean.name;
    this.label = bean.label;
    this.beanScope = bean.scope;
  }

  /** Notes a bean that this one may fetch once it is built, and that therefore has to outlive it. */
  noteLaterUse(name: string): void {
    this.services.dependencies.noteUse(this.beanKey, this.services.names.canonical(name), 'possible');
  }

  report(finding: Finding): void {
    this.findings.push(finding.source ? finding : { ...finding, source: this.source });
  }

  /** For values whose types only creation will know, which then warns of those that have none. */
  withoutTypeWarnings<T>(step: () => T): T {
    const { needsTypes } = this;
    this.needsTypes = false;
    try {
      return step();
    } finally {
      this.needsTypes = needsTypes;
    }
  }

  /** Runs a step whose refusal is a problem of this bean. `activity` starts the message, if that has no place yet. */
  attempt<T>(step: () => T, activity?: () => string, source?: Source): T | undefined {
    try {
      return step();
    } catch (error) {
      const findings = findingsOf(error);
      if (!findings) throw error;
      const placed = activity ? withLocation(error, 'failed', activity(), source ?? this.source) : findings;
      for (const finding of placed) this.report(finding);
      return undefined;
    }
  }
}

import type { ClassLoader } from '../../reflection/loading/class-loader.js';
import type { Conversions } from '../../reflection/conversion/conversions.js';
import { attribute, findingsOf } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Limits } from '../../core/limits.js';
import type { Warn } from '../../core/logger.js';
import type { Source } from '../../core/source.js';
import type { BeanType } from '../../reflection/types/token.js';
import type { TextPart } from '../../env/placeholder-resolver.js';
import type { Candidates } from '../injection/candidates.js';
import type { MetadataHolder } from '../injection/class-metadata.js';
import type { BeansByType } from '../types/beans-by-type.js';
import type { BeanPlan } from './plan.js';
import type { BeanFactory } from '../bean-factory.js';
import type { Scopes } from '../creation/scopes.js';
import type { BeanNames } from '../registry/bean-names.js';
import type { MergedDefinitions } from '../registry/merged-definitions.js';
import type { TypePrediction } from '../types/type-prediction.js';

/** What linking consults. */
export interface LinkServices {
  readonly names: BeanNames;
  readonly merged: MergedDefinitions;
  readonly classes: ClassLoader;
  readonly conversions: Conversions;
  readonly scopes: Scopes;
  readonly prediction: TypePrediction;
  readonly limits: Limits;
  readonly warn: Warn;
  /** For the methods that the container overrides. */
  readonly factory: Pick<BeanFactory, 'getBean' | 'getBeanAsync' | 'containsBean'>;
  readonly types: BeansByType;
  readonly candidates: Candidates;
  readonly metadata: MetadataHolder;
  /** What the context itself gives for a type, such as its environment. */
  readonly resolvable: (type: BeanType | undefined) => unknown;
  /** For the text in decorators: by the configurers if there are any, or else from the environment. */
  readonly resolvePlaceholders: (text: string) => TextPart[];
  /** Properties that the Aware callbacks set, which autowiring leaves alone. */
  readonly awareProperties: ReadonlySet<string>;
}

const warned = new WeakSet<Source>();

/** The linking of one bean. It goes on after a problem, so that all of them are found. */
export class LinkScope {
  readonly beanName: string;
  /** How messages speak of the bean. */
  readonly label: string;
  readonly beanScope: string;

  constructor(
    readonly services: LinkServices,
    bean: Pick<BeanPlan, 'name' | 'label' | 'scope'>,
    /** Stands in wherever a value has no place of its own. */
    readonly source: Source | undefined,
    readonly findings: Finding[],
  ) {
    this.beanName = bean.name;
    this.label = bean.label;
    this.beanScope = bean.scope;
  }

  report(finding: Finding): void {
    this.findings.push(finding.source ? finding : { ...finding, source: this.source });
  }

  /** A bean may be linked several times, and its definition may be inherited. */
  warnOnce(message: string, source: Source | undefined): void {
    if (!source || warned.has(source)) return;
    warned.add(source);
    this.services.warn(message, source);
  }

  /** Runs a step whose refusal is a problem of this bean. `activity` starts the message, if that has no place yet. */
  attempt<T>(step: () => T, activity?: () => string, source?: Source): T | undefined {
    try {
      return step();
    } catch (error) {
      const findings = findingsOf(error);
      if (!findings) throw error;
      const placed = activity ? attribute(error, 'failed', activity(), source ?? this.source) : findings;
      for (const finding of placed) this.report(finding);
      return undefined;
    }
  }
}

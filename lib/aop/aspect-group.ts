import { BeansError, type ConfigurableBeanFactory, type ProblemReport } from '../index.js';
import type { AspectAdvisor } from './aspect-advisor.js';
import type { AspectSource } from './auto-proxy-creator.js';
import { Advisor } from './contracts.js';

export interface Aspects {
  readonly advisors: ReadonlyMap<AspectAdvisor, string>;
  readonly problems: readonly ProblemReport[];
}

/** The bean behind some aspects. As a factory post-processor it has their faults found before any bean is built. */
export abstract class AspectGroup implements AspectSource {
  static readonly interfaces = [Advisor];
  protected factory: ConfigurableBeanFactory | undefined;
  #advisors: Aspects['advisors'] | undefined;

  /** Each advisor, with the name of its aspect's bean. */
  protected abstract read(factory: ConfigurableBeanFactory): Aspects;

  postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    this.factory = factory;
    const { advisors, problems } = this.read(factory);
    const all = [...problems, ...[...advisors.keys()].flatMap((advisor) => advisor.problems())];
    if (all.length > 0) throw BeansError.of(...all);
  }

  get aspectNames(): string[] {
    return [...this.#current().values()];
  }

  getAdvisors(): AspectAdvisor[] {
    return [...this.#current().keys()];
  }

  /** It advises nothing itself. */
  getInterceptor(): undefined {
    return undefined;
  }

  async fetchAspects(): Promise<void> {
    for (const advisor of this.getAdvisors()) {
      await advisor.fetchAspect();
      advisor.warnOfIdleAdvice();
    }
  }

  /** Read again, since later post-processors may have added or removed beans. */
  #current(): Aspects['advisors'] {
    return (this.#advisors ??= this.factory ? this.read(this.factory).advisors : new Map());
  }
}

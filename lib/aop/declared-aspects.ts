import type { ConfigurableBeanFactory, ProblemReport, Source } from '../index.js';
import { byPrecedence, type AdviceKind } from './advice.js';
import { AspectAdvisor, type Advice } from './aspect-advisor.js';
import { AspectGroup, type Aspects } from './aspect-group.js';
import { PointcutTable, type WrittenPointcut } from './pointcut/pointcut-table.js';

/** The attribute under which the definition of a named pointcut keeps it, so that no bean has to be built to read it. */
export const POINTCUT = 'beanwire.pointcut';

/** What `<aop:pointcut>` defines. */
export class NamedPointcut {
  constructor(readonly expression: string) {}
}

export interface DeclaredAdvice {
  readonly kind: AdviceKind;
  readonly methodName: string;
  readonly pointcut: WrittenPointcut | { readonly name: string; readonly source: Source };
  readonly namesOutcome: boolean;
  readonly source: Source;
}

/** What one `<aop:aspect>` or `<aop:advisor>` says. */
export class DeclaredAspect extends AspectGroup {
  order: number | undefined;

  constructor(
    private readonly beanName: string,
    private readonly declared: readonly DeclaredAdvice[],
  ) {
    super();
  }

  setOrder(order = 0): void {
    this.order = order;
  }

  protected read(factory: ConfigurableBeanFactory): Aspects {
    const problems: ProblemReport[] = [];
    const table = new PointcutTable(factory, (name) => pointcutNamed(factory, name));
    const advice = this.declared.flatMap(({ pointcut, ...rest }): Advice[] => {
      const written = 'name' in pointcut ? pointcutNamed(factory, pointcut.name) : pointcut;
      if (written) return [{ ...rest, matches: table.matcherOf(written) }];
      const message = `There is no pointcut '${'name' in pointcut ? pointcut.name : ''}'.`;
      problems.push({
        code: 'no-such-bean',
        message,
        source: pointcut.source,
        hint: 'Define it with <aop:pointcut id="..." expression="..."/>.',
      });
      return [];
    });
    // Its own name, since it is exempt from advice by that.
    const beanName = factory.isAlias(this.beanName) ? (factory.getAliases(this.beanName)[0] ?? '') : this.beanName;
    const advisor = new AspectAdvisor(factory, { beanName, advice, arrange: byPrecedence, order: this.order });
    return { advisors: new Map([[advisor, beanName]]), problems: [...table.problems, ...problems] };
  }
}

function pointcutNamed(factory: ConfigurableBeanFactory, name: string): WrittenPointcut | undefined {
  return factory.containsBeanDefinition(name)
    ? (factory.getBeanDefinition(name).attributes?.get(POINTCUT) as WrittenPointcut | undefined)
    : undefined;
}

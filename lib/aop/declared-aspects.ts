import {
  BeanDefinitionBuilder,
  BeanDefinitionReaderUtils,
  type BeanDefinitionRegistry,
  type BeanValue,
  type ConfigurableBeanFactory,
  type ProblemReport,
  type Source,
} from '../index.js';
import { byPrecedence, type AdviceKind } from './advice.js';
import { AspectAdvisor, type Advice } from './aspect-advisor.js';
import { AspectGroup, type Aspects } from './aspect-group.js';
import { registerAutoProxyCreator } from './auto-proxy-creator.js';
import { PointcutTable, type WrittenPointcut } from './pointcut/pointcut-table.js';

/** The attribute under which the definition of a named pointcut keeps it, so that no bean has to be built to read it. */
const POINTCUT = 'beanwire.pointcut';

/** What `<aop:pointcut>` defines. */
class NamedPointcut {
  constructor(readonly expression: string) {}
}

/** One method of an aspect's bean, and where it applies. */
export interface DeclaredAdvice {
  readonly kind: AdviceKind;
  readonly methodName: string;
  /** An expression, or the name that `registerPointcut` has given one. */
  readonly pointcut: WrittenPointcut | { readonly name: string; readonly source: Source };
  /** Whether a method of one parameter takes the result or the error there, in place of the join point. */
  readonly namesOutcome?: boolean;
  readonly source: Source;
}

export interface AspectDeclaration {
  /** The bean that has the methods, and where it is named. */
  readonly bean: { readonly name: string; readonly source: Source };
  readonly advice: readonly DeclaredAdvice[];
  /** A number, or text with placeholders. */
  readonly order?: number | BeanValue;
  readonly source: Source;
}

/** Gives a pointcut a name, as `<aop:pointcut>` does. */
export function registerPointcut(
  registry: BeanDefinitionRegistry,
  name: string,
  pointcut: WrittenPointcut,
  source: Source,
): void {
  const definition = BeanDefinitionBuilder.genericBeanDefinition(NamedPointcut)
    .setScope('prototype')
    .addConstructorArgValue({ kind: 'object', value: pointcut.expression, source: pointcut.source })
    .getBeanDefinition();
  registry.registerBeanDefinition(name, { ...definition, attributes: new Map([[POINTCUT, pointcut]]), source });
}

/** Applies methods of a bean as advice, as `<aop:aspect>` does. */
export function registerAspect(
  registry: BeanDefinitionRegistry,
  { bean, advice, order, source }: AspectDeclaration,
): void {
  registerAutoProxyCreator(registry);
  const builder = BeanDefinitionBuilder.genericBeanDefinition(DeclaredAspect)
    .addConstructorArgValue({ kind: 'idref', ...bean })
    .addConstructorArgValue({ kind: 'object', value: advice, source });
  if (order !== undefined) builder.addPropertyValue('order', order);
  const name = BeanDefinitionReaderUtils.uniqueBeanName('beanwire.aspect', registry);
  registry.registerBeanDefinition(name, { ...builder.getBeanDefinition(), source });
}

/** What one `<aop:aspect>` or `<aop:advisor>` says. */
class DeclaredAspect extends AspectGroup {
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

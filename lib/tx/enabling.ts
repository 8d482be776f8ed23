import { registerAutoProxyCreator } from '../aop/index.js';
import {
  BeanDefinitionBuilder,
  defineAnnotation,
  Import,
  orderOf,
  type Annotation,
  type AnnotationMetadata,
  type BeanDefinitionRegistry,
  type ImportBeanDefinitionRegistrar,
} from '../index.js';
import { TransactionAdvisor } from './interception/transaction-advisor.js';

const NAME = 'beanwire.transactionAdvisor';

/** Has `@Transactional` take effect. The builder that it gives takes the properties `transactionManager` and `order`. */
export function enableTransactions(registry: BeanDefinitionRegistry): BeanDefinitionBuilder {
  registerAutoProxyCreator(registry);
  if (!registry.containsBeanDefinition(NAME))
    registry.registerBeanDefinition(
      NAME,
      BeanDefinitionBuilder.genericBeanDefinition(TransactionAdvisor).getBeanDefinition(),
    );
  return new BeanDefinitionBuilder(registry.getBeanDefinition(NAME));
}

class TransactionsRegistrar implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions({ annotations }: AnnotationMetadata, registry: BeanDefinitionRegistry): void {
    const builder = enableTransactions(registry);
    const { order = orderOf(undefined) } = annotations.get(EnableTransactionManagement)?.attributes ?? {};
    if (order !== orderOf(undefined)) builder.addPropertyValue('order', order);
  }
}

/** Has `@Transactional` take effect. By default the transaction lies inside all other advice. */
export const EnableTransactionManagement: Annotation<{ order: number }> = defineAnnotation(
  'EnableTransactionManagement',
  {
    id: 'beanwire.@EnableTransactionManagement',
    attributes: { order: orderOf(undefined) },
    meta: [Import(TransactionsRegistrar)],
    targets: ['class'],
  },
);

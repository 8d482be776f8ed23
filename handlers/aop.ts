import type { AdviceKind } from '../lib/aop/advice.js';
import { registerAutoProxyCreator } from '../lib/aop/auto-proxy-creator.js';
import { DeclaredAspect, NamedPointcut, POINTCUT, type DeclaredAdvice } from '../lib/aop/declared-aspects.js';
import { enableAspects } from '../lib/aop/enabling.js';
import {
  BeanDefinitionBuilder,
  createScopedProxy,
  NamespaceHandlerSupport,
  type BeanDefinitionHolder,
  type ParserContext,
  type XmlElement,
} from '../lib/index.js';
import { copyAttributes, isTrue } from './attributes.js';

export default class AopHandler extends NamespaceHandlerSupport {
  init(): void {
    this.registerBeanDefinitionParser('config', { parse: parseConfig });
    this.registerBeanDefinitionParser('aspectj-autoproxy', {
      parse(element, { registry }) {
        const patterns = element.getChildren('include').map((include) => include.getAttribute('name'));
        enableAspects(registry, isTrue(element, 'expose-proxy'), patterns);
      },
    });
    this.registerBeanDefinitionDecorator('scoped-proxy', {
      decorate: (_, holder, context) => decorateWithProxy(holder, context),
    });
  }
}

function decorateWithProxy(holder: BeanDefinitionHolder, context: ParserContext): BeanDefinitionHolder {
  // The target of an inner bean is registered, and so needs a name that is free.
  const name = context.isNested()
    ? context.generateBeanName({ ...holder.definition, beanClassName: 'beanwire.scoped' })
    : holder.name;
  const definition = createScopedProxy(name, holder.definition, context.registry);
  if (!context.isNested()) return { ...holder, definition };
  context.registry.registerBeanDefinition(name, { ...definition, autowireCandidate: false });
  const reference = BeanDefinitionBuilder.genericBeanDefinition((proxy: unknown) => proxy).addConstructorArgReference(
    name,
  );
  return { ...holder, definition: reference.getBeanDefinition() };
}

function parseConfig(config: XmlElement, context: ParserContext): void {
  registerAutoProxyCreator(context.registry, { exposeProxy: isTrue(config, 'expose-proxy') });
  for (const element of config.children) {
    if (element.localName === 'pointcut') registerPointcut(element, context);
    else if (element.localName === 'advisor')
      registerAspect(element, 'advice-ref', [adviceOf(element, 'around', 'invoke', context)], context);
    else {
      for (const pointcut of element.getChildren('pointcut')) registerPointcut(pointcut, context);
      const advice = element.children.filter(({ localName }) => localName !== 'pointcut');
      registerAspect(
        element,
        'ref',
        advice.map((each) => adviceOf(each, each.localName as AdviceKind, each.getAttribute('method').trim(), context)),
        context,
      );
    }
  }
}

function registerPointcut(element: XmlElement, { registry }: ParserContext): void {
  const { value: expression = '', valueSource: source } = element.getAttributeNode('expression') ?? {};
  const builder = BeanDefinitionBuilder.genericBeanDefinition(NamedPointcut).setScope('prototype');
  const definition = builder.addConstructorArgValue({ kind: 'object', value: expression, source }).getBeanDefinition();
  const attributes = new Map([[POINTCUT, { expression, source }]]);
  registry.registerBeanDefinition(element.getAttribute('id').trim(), {
    ...definition,
    attributes,
    source: element.source,
  });
}

function adviceOf(
  element: XmlElement,
  kind: AdviceKind,
  methodName: string,
  context: ParserContext,
): DeclaredAdvice | undefined {
  const [inline, named] = [element.getAttributeNode('pointcut'), element.getAttributeNode('pointcut-ref')];
  const pointcut = inline
    ? { expression: inline.value, source: inline.valueSource }
    : named && { name: named.value.trim(), source: named.valueSource };
  if (!pointcut || (inline && named)) {
    context.error(`<${element.tagName}> needs either 'pointcut' or 'pointcut-ref'.`, element);
    return undefined;
  }
  const source = element.getAttributeNode('method')?.valueSource ?? element.source;
  return {
    kind,
    methodName,
    pointcut,
    namesOutcome: element.hasAttribute('returning') || element.hasAttribute('throwing'),
    source,
  };
}

function registerAspect(
  element: XmlElement,
  attribute: string,
  advice: readonly (DeclaredAdvice | undefined)[],
  context: ParserContext,
): void {
  const bean = element.getAttributeNode(attribute);
  if (advice.length === 0) return;
  if (!bean) {
    context.error(
      `<${element.tagName}> has advice, and needs the bean that has its methods in '${attribute}'.`,
      element,
    );
    return;
  }
  const builder = BeanDefinitionBuilder.genericBeanDefinition(DeclaredAspect)
    .addConstructorArgValue({ kind: 'idref', name: bean.value.trim(), source: bean.valueSource })
    .addConstructorArgValue({ kind: 'object', value: advice.filter(Boolean), source: element.source });
  copyAttributes(element, context, builder, { order: 'order' });
  const definition = { ...builder.getBeanDefinition(), source: element.source };
  context.registry.registerBeanDefinition(
    context.generateBeanName({ ...definition, beanClassName: 'beanwire.aspect' }),
    definition,
  );
}

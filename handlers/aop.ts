import {
  enableAspects,
  registerAspect,
  registerAutoProxyCreator,
  registerPointcut,
  type DeclaredAdvice,
} from '../lib/aop/index.js';
import {
  BeanDefinitionReaderUtils,
  createScopedProxy,
  NamespaceHandlerSupport,
  type BeanDefinitionHolder,
  type ParserContext,
  type XmlElement,
} from '../lib/index.js';
import { isTrue } from './attributes.js';

export default class AopHandler extends NamespaceHandlerSupport {
  init(): void {
    this.registerBeanDefinitionParser('config', { parse: parseConfig });
    this.registerBeanDefinitionParser('aspectj-autoproxy', {
      parse(element, { registry }) {
        const includePatterns = element.getChildren('include').map((include) => include.getAttribute('name'));
        enableAspects(registry, { exposeProxy: isTrue(element, 'expose-proxy'), includePatterns });
      },
    });
    this.registerBeanDefinitionDecorator('scoped-proxy', {
      decorate: (_, holder, context) => decorateWithProxy(holder, context),
    });
  }
}

function decorateWithProxy(holder: BeanDefinitionHolder, context: ParserContext): BeanDefinitionHolder {
  const name = context.isNested() ? nameForInnerProxy(context) : holder.name;
  return { ...holder, name, definition: createScopedProxy(name, holder.definition, context.registry) };
}

/** The target of an inner bean's proxy is registered, and so needs a name that is free. */
function nameForInnerProxy({ registry }: ParserContext): string {
  return BeanDefinitionReaderUtils.uniqueBeanName('scopedTarget.beanwire.scoped', registry).replace(
    'scopedTarget.',
    '',
  );
}

function parseConfig(config: XmlElement, context: ParserContext): void {
  registerAutoProxyCreator(context.registry, { exposeProxy: isTrue(config, 'expose-proxy') });
  for (const element of config.children) {
    if (element.localName === 'pointcut') parsePointcut(element, context);
    else if (element.localName === 'advisor')
      parseAspect(element, 'advice-ref', [adviceOf(element, 'around', 'invoke', context)], context);
    else {
      for (const pointcut of element.getChildren('pointcut')) parsePointcut(pointcut, context);
      const advice = element.children.filter(({ localName }) => localName !== 'pointcut');
      parseAspect(
        element,
        'ref',
        advice.map((each) => adviceOf(each, each.localName as DeclaredAdvice['kind'], methodNameOf(each), context)),
        context,
      );
    }
  }
}

function parsePointcut(element: XmlElement, { registry }: ParserContext): void {
  const { value: expression = '', valueSource: source = element.source } = element.getAttributeNode('expression') ?? {};
  registerPointcut(registry, element.getAttribute('id').trim(), { expression, source }, element.source);
}

/** In Java, the types in `note(int, String)` choose among overloads. JavaScript has one method of a name. */
function methodNameOf(advice: XmlElement): string {
  return advice
    .getAttribute('method')
    .replace(/\(.*\)/s, '')
    .trim();
}

function adviceOf(
  element: XmlElement,
  kind: DeclaredAdvice['kind'],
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

function parseAspect(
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
  const order = element.getAttributeNode('order');
  registerAspect(context.registry, {
    bean: { name: bean.value.trim(), source: bean.valueSource },
    advice: advice.filter((each) => each !== undefined),
    order: order && context.attributeValue(order),
    source: element.source,
  });
}

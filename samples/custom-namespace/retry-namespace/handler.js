import { AbstractSingleBeanDefinitionParser, BeanDefinitionBuilder, NamespaceHandlerSupport } from 'beanwire';
import { RetryPolicy } from './retry-policy.js';

class PolicyParser extends AbstractSingleBeanDefinitionParser {
  getBeanClass() {
    return RetryPolicy;
  }

  doParse(element, _context, builder) {
    // The XSD has checked both attributes, and has supplied their defaults.
    builder.addPropertyValue('attempts', element.getAttribute('attempts'));
    builder.addPropertyValue('pauseMs', element.getAttribute('pause-ms'));
    builder.addPropertyValue(
      'codes',
      element.getChildren('on').map((on) => on.getAttribute('code')),
    );
  }
}

export class RetryHandler extends NamespaceHandlerSupport {
  init() {
    this.registerBeanDefinitionParser('policy', new PolicyParser());
    this.registerBeanDefinitionDecoratorForAttribute('with', {
      decorate(attribute, holder, context) {
        new BeanDefinitionBuilder(holder.definition).addPropertyValue(
          'retryPolicy',
          context.attributeReference(attribute),
        );
      },
    });
  }
}

import { NamespaceHandlerSupport, type ParserContext, type XmlElement } from '../lib/index.js';
import { enableTransactions, registerTransactionAdvice } from '../lib/tx/index.js';
import { copyAttributes } from './attributes.js';

export default class TxHandler extends NamespaceHandlerSupport {
  init(): void {
    this.registerBeanDefinitionParser('annotation-driven', {
      parse(element, context) {
        const builder = enableTransactions(context.registry);
        const manager = element.getAttributeNode('transaction-manager');
        if (manager)
          builder.addPropertyValue('transactionManager', {
            kind: 'idref',
            name: manager.value.trim(),
            source: manager.valueSource,
          });
        copyAttributes(element, context, builder, { order: 'order' });
      },
    });
    this.registerBeanDefinitionParser('advice', { parse: parseAdvice });
  }
}

function parseAdvice(element: XmlElement, context: ParserContext): void {
  const [list] = element.getChildren('attributes');
  const methods = list?.getChildren('method').map((method) => ({
    name: method.getAttribute('name'),
    attributes: {
      propagation: method.getAttribute('propagation'),
      isolation: method.getAttribute('isolation'),
      readOnly: method.getAttribute('read-only'),
      timeout: method.getAttribute('timeout'),
      rollbackFor: method.getAttribute('rollback-for'),
      noRollbackFor: method.getAttribute('no-rollback-for'),
    },
    source: method.source,
  }));
  registerTransactionAdvice(context.registry, element.getAttribute('id').trim(), {
    transactionManager: element.getAttribute('transaction-manager').trim(),
    methods,
    source: element.source,
  });
}

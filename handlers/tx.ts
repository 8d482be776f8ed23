import { NamespaceHandlerSupport } from '../lib/index.js';
import { enableTransactions } from '../lib/tx/index.js';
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
  }
}

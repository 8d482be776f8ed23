import type { XmlElement } from './document/xml-element.js';
import { springNamespace } from './namespace-uris.js';

const REMEDIES = new Map([
  [
    springNamespace('context'),
    new Map([
      ['mbean-export', 'Node has no JMX. Remove it.'],
      ['mbean-server', 'Node has no JMX. Remove it.'],
      ['load-time-weaver', 'Aspects work through proxies alone. Remove it.'],
      ['spring-configured', 'Only beans are injected into. Make the object a prototype.'],
    ]),
  ],
  [
    springNamespace('aop'),
    new Map([['declare-parents', 'A proxy gets no further methods. Use a subclass or a mixin.']]),
  ],
  [
    springNamespace('tx'),
    new Map([['jta-transaction-manager', 'Node has no JTA. Define a PgTransactionManager, or a manager of your own.']]),
  ],
]);

/** What to do in place of an element of a built-in namespace that only Spring has. Nothing, for any other. */
export function remedyForUnsupported({
  namespaceURI,
  localName,
}: Pick<XmlElement, 'namespaceURI' | 'localName'>): string | undefined {
  return REMEDIES.get(namespaceURI)?.get(localName);
}

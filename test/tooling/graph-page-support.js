import { beanwire } from '../support/command.js';
import { beans as beansFile, folderWith } from '../support/fixtures.js';
import { outputOf } from '../support/processes.js';

const escaped = (text) => text.replace(/[<&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function elementOf({ name, needs, value, scope = 'singleton', lazy = false, attributes = '' }) {
  const peers = needs.map((other) => `<ref bean="${escaped(other)}"/>`).join('');
  return `<bean id="${escaped(name)}" class="Object" scope="${scope}" lazy-init="${lazy}" ${attributes}>
    <property name="peers"><list>${peers}</list></property>
    ${value === undefined ? '' : `<property name="text" value="${escaped(value)}"/>`}
  </bean>`;
}

/** The path of the page for some beans, each of which is `{ name, needs, value?, scope?, lazy?, attributes? }`. */
export async function pageFor(beans) {
  const at = folderWith({ 'beans.xml': beansFile(beans.map(elementOf).join('\n')) });
  await outputOf(beanwire(at, 'graph beans.xml --format html --out graph.html'));
  return at('graph.html');
}

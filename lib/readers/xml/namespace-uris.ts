const SPRING = 'http://www.springframework.org/schema/';

export const BEANS = `${SPRING}beans`;
export const OPTIONS = 'urn:beanwire:options';
export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XSD = 'http://www.w3.org/2001/XMLSchema';

const SPRING_PREFIXES = ['beans', 'p', 'c', 'util', 'context', 'aop', 'task', 'tx'];

export function springNamespace(name: string): string {
  return SPRING + name;
}

/** Whether only beanwire could have a handler for it, so that a misspelt one is not passed over as another tool's. */
export function isReservedNamespace(uri: string): boolean {
  return isSpringNamespace(uri) || /^urn:beanwire\b|^https?:\/\/(www\.)?beanwire\b/i.test(uri);
}

export function isSpringNamespace(uri: string): boolean {
  return /^https?:\/\/www\.springframework\.org\//.test(uri);
}

/** The namespace that a prefix stands for by convention. */
export function usualNamespaceOf(prefix: string): string | undefined {
  if (prefix === 'xsi') return XSI;
  if (prefix === 'o') return OPTIONS;
  return SPRING_PREFIXES.includes(prefix) ? springNamespace(prefix) : undefined;
}

const WITHOUT_COUNTERPART = new Map([
  ['mvc', 'Controllers need no element: scan them, and call mountExpress or mountFastify of beanwire/web.'],
  ['jee', 'Node has no JNDI or EJB. Define the resource as a bean, with placeholders for its address.'],
  ['jdbc', 'Node has no JDBC. Define the driver\'s pool as a bean, as in class="pg#Pool".'],
  ['jms', 'Node has no JMS or JCA. Define the consumer as a lifecycle bean.'],
  ['lang', 'Node has no Groovy or BeanShell. A script is a module here: class="./script.js".'],
  ['cache', 'There is no cache abstraction. Write an aspect, around a cache that is a bean.'],
]);

/** What to do in place of one of Spring's own namespaces that is not built in. */
export function insteadOf(namespace: string): string | undefined {
  return namespace.startsWith(SPRING) ? WITHOUT_COUNTERPART.get(namespace.slice(SPRING.length)) : undefined;
}

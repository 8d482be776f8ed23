const SPRING = 'http://www.springframework.org/schema/';

export const BEANS = `${SPRING}beans`;
export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XSD = 'http://www.w3.org/2001/XMLSchema';

const SPRING_PREFIXES = ['beans', 'p', 'c', 'util', 'context', 'aop', 'task', 'tx'];

export function springNamespace(name: string): string {
  return SPRING + name;
}

export function isSpringNamespace(uri: string): boolean {
  return /^https?:\/\/www\.springframework\.org\//.test(uri);
}

/** The namespace that a prefix stands for by convention. */
export function usualNamespaceOf(prefix: string): string | undefined {
  if (prefix === 'xsi') return XSI;
  return SPRING_PREFIXES.includes(prefix) ? springNamespace(prefix) : undefined;
}

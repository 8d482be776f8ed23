/** The counterpart of one of Java's or Spring's own classes. Neither set is loaded until a file names one of it. */
export async function counterpartOf(name: string): Promise<unknown> {
  if (name.startsWith('java.'))
    return (await import('../../reflection/loading/java-classes.js')).JAVA_CLASSES.get(name);
  if (/^(org\.springframework\.(.*\.annotation|stereotype)|(javax|jakarta)\.inject)\./.test(name)) {
    return (await import('./spring-annotations.js')).SPRING_ANNOTATIONS.get(name.slice(name.lastIndexOf('.') + 1));
  }
  if (name.startsWith('org.springframework.')) return (await import('./spring-classes.js')).SPRING_CLASSES.get(name);
  return undefined;
}

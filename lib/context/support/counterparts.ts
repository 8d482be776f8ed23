import { ANNOTATIONS } from '../annotation-config/enabling.js';
import { propertyFileLoading } from './property-files.js';

/** The counterpart of one of Java's or Spring's own classes. Neither set is loaded until a file names one of it. */
export async function counterpartOf(name: string): Promise<unknown> {
  if (name.startsWith('java.'))
    return (await import('../../reflection/loading/java-classes.js')).JAVA_CLASSES.get(name);
  if (/^(org\.springframework\.(.*\.annotation|stereotype)|(javax|jakarta)\.inject)\./.test(name)) {
    return (await ANNOTATIONS.get()).SPRING_ANNOTATIONS.get(name.slice(name.lastIndexOf('.') + 1));
  }
  if (!name.startsWith('org.springframework.')) return undefined;
  // A prototype that reads property files then has nothing to wait for.
  const [{ SPRING_CLASSES }] = await Promise.all([import('./spring-classes.js'), propertyFileLoading.load()]);
  return SPRING_CLASSES.get(name);
}

import { EXPRESSIONS } from '../../beans/link/expression-linking.js';
import { GLOB } from '../../core/resources/resource-locator.js';
import loadGlob from '../../core/runtime/lazy-glob.cjs';
import { BEAN_FILES } from '../../readers/reading.js';
import { provideAop, provideTask, provideTx } from '../../readers/xml/namespaces/built-in-handlers.js';
import { ANNOTATIONS } from '../annotation-config/enabling.js';
import { XML_PROPERTIES, YAML } from '../configuration/optional-formats.js';
import { TYPE_INDEX } from './context-parts.js';

// Each function here is the only code that refers to its feature. Compiled wiring calls those that it needs.

export { provideAop, provideTask, provideTx };

export function provideAnnotations(): void {
  ANNOTATIONS.provide(() => import('../annotation-config/annotation-support.js'));
}

export function provideExpressions(): void {
  EXPRESSIONS.provide(() => import('../../expression/index.js'));
}

export function provideGlobs(): void {
  GLOB.provide(loadGlob);
}

export function provideTypes(): void {
  TYPE_INDEX.provide(() => import('../../reflection/type-index/type-index.js'));
}

export function provideXmlProperties(): void {
  XML_PROPERTIES.provide(async () => (await import('../../readers/xml/xml-properties.js')).readXmlProperties);
}

export function provideYaml(): void {
  YAML.provide(async () => (await import('../../env/formats/yaml.js')).readYaml);
}

/** For a context that may be given any file. */
export function provideAllFeatures(): void {
  BEAN_FILES.provide(() => ({
    xml: () => import('../../readers/xml/read-xml.js'),
    properties: () => import('../../readers/properties/read-properties.js'),
  }));
  provideAnnotations();
  provideAop();
  provideExpressions();
  provideGlobs();
  provideTask();
  provideTx();
  provideTypes();
  provideXmlProperties();
  provideYaml();
}

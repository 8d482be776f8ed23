import {
  BeanDefinitionBuilder,
  ClassPathBeanDefinitionScanner,
  type BeanDefinitionParser,
  type ParserContext,
  type ScanFilter,
  type ScanOptions,
  type XmlElement,
} from '../lib/index.js';

const PROCESSOR_NAME = 'beanwire.annotationProcessor';

export class AnnotationConfigParser implements BeanDefinitionParser {
  parse(_element: XmlElement, { registry }: ParserContext): void {
    if (registry.containsBeanDefinition(PROCESSOR_NAME)) return;
    const processor = BeanDefinitionBuilder.genericBeanDefinition(
      'org.springframework.context.annotation.ConfigurationClassPostProcessor',
    );
    registry.registerBeanDefinition(PROCESSOR_NAME, processor.getBeanDefinition());
  }
}

/** Scans as it is read, so that what the file defines further down overrides what was found. */
export class ComponentScanParser implements BeanDefinitionParser {
  async parse(element: XmlElement, context: ParserContext): Promise<void> {
    if (element.hasAttribute('scope-resolver') && element.hasAttribute('scoped-proxy')) {
      context.error("'scope-resolver' and 'scoped-proxy' exclude each other. Let the resolver give the proxy mode.");
    }
    const classIn = async (name: string): Promise<unknown> => {
      const attribute = element.getAttributeNode(name);
      return attribute && (await context.loadClass(attribute));
    };
    const filters = (name: string) =>
      Promise.all(element.getChildren(name).map((filter) => readFilter(filter, context)));
    const options = {
      relativeTo: element.source.file,
      useDefaultFilters: element.getAttribute('use-default-filters') !== 'false',
      includeFilters: await filters('include-filter'),
      excludeFilters: await filters('exclude-filter'),
      resourcePattern: element.getAttributeNode('resource-pattern')?.value,
      nameGenerator: await classIn('name-generator'),
      scopeResolver: await classIn('scope-resolver'),
      scopedProxy: element.getAttributeNode('scoped-proxy')?.value,
      lazyInit: context.isDefaultLazyInit(),
    } as ScanOptions;
    if (element.getAttribute('annotation-config') !== 'false') new AnnotationConfigParser().parse(element, context);
    const scanner = new ClassPathBeanDefinitionScanner(context.registry, options);
    scanner.includeAnnotationConfig = false;
    await scanner.scan(element.getAttribute('base-package'));
  }
}

/** The `type` of a filter is the key that the scanner knows it by. */
async function readFilter(element: XmlElement, context: ParserContext): Promise<ScanFilter> {
  const type = element.getAttribute('type');
  const expression = element.getAttributeNode('expression');
  const isText = type === 'regex' || type === 'aspectj';
  const value = isText
    ? context.getEnvironment().resolvePlaceholders(expression?.value ?? '')
    : expression && (await context.loadClass(expression));
  return { [type]: value } as ScanFilter;
}

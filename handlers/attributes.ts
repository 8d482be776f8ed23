import type { BeanDefinitionBuilder, ParserContext, XmlElement } from '../lib/index.js';

/** The properties of Spring's classes that read property files, by the attributes that set them. */
export const PROPERTY_FILE_PROPERTIES = {
  location: 'locations',
  'file-encoding': 'fileEncoding',
  'ignore-resource-not-found': 'ignoreResourceNotFound',
  'local-override': 'localOverride',
};

/** Sets a property from each of the named attributes that the element has. */
export function copyAttributes(
  element: XmlElement,
  context: ParserContext,
  builder: BeanDefinitionBuilder,
  properties: Readonly<Record<string, string>>,
): void {
  for (const [name, property] of Object.entries(properties)) {
    const attribute = element.getAttributeNode(name);
    if (attribute) builder.addPropertyValue(property, context.attributeValue(attribute));
  }
}

export function isTrue(element: XmlElement, name: string): boolean {
  return element.getAttribute(name) === 'true';
}

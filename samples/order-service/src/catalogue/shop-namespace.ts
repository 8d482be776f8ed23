import {
  AbstractSingleBeanDefinitionParser,
  NamespaceHandlerSupport,
  type BeanDefinitionBuilder,
  type Class,
  type ParserContext,
  type XmlElement,
} from 'beanwire';
import { Catalogue, type Product } from './catalogue.js';

export class ShopNamespace extends NamespaceHandlerSupport {
  init(): void {
    this.registerBeanDefinitionParser('catalogue', new CatalogueParser());
  }
}

class CatalogueParser extends AbstractSingleBeanDefinitionParser {
  protected override getBeanClass(): Class {
    return Catalogue;
  }

  protected override doParse(element: XmlElement, _: ParserContext, builder: BeanDefinitionBuilder): void {
    builder.addConstructorArgValue(element.getChildren('product').map(productOf));
  }
}

/** The XSD has checked the attributes, and has supplied the default. */
function productOf(element: XmlElement): Product {
  return {
    sku: element.getAttribute('sku'),
    cents: Number(element.getAttribute('cents')),
    initialStock: Number(element.getAttribute('initial-stock')),
  };
}

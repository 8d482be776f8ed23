import { ListFactoryBean, MapFactoryBean, SetFactoryBean } from './collection-factory-beans.js';
import { CustomScopeConfigurer } from './custom-scope-configurer.js';
import { FieldRetrievingFactoryBean, PropertyPathFactoryBean } from './member-factory-beans.js';
import { MethodInvokingBean, MethodInvokingFactoryBean } from './method-invoking.js';
import { ResourceBundleMessageSource } from '../messages/resource-bundle-message-source.js';
import { ConversionServiceFactoryBean } from './conversion-service-factory-bean.js';
import { PropertyPlaceholderConfigurer, PropertySourcesPlaceholderConfigurer } from './placeholder-configurers.js';
import { PropertiesFactoryBean, YamlPropertiesFactoryBean } from './properties-factory-bean.js';
import { PropertyOverrideConfigurer } from './property-override-configurer.js';

const BY_PACKAGE = {
  'beans.factory.config': {
    CustomScopeConfigurer,
    FieldRetrievingFactoryBean,
    ListFactoryBean,
    MapFactoryBean,
    MethodInvokingBean,
    MethodInvokingFactoryBean,
    PropertiesFactoryBean,
    PropertyOverrideConfigurer,
    PropertyPathFactoryBean,
    PropertyPlaceholderConfigurer,
    SetFactoryBean,
    YamlPropertiesFactoryBean,
  },
  'context.support': {
    ConversionServiceFactoryBean,
    PropertySourcesPlaceholderConfigurer,
    ReloadableResourceBundleMessageSource: ResourceBundleMessageSource,
    ResourceBundleMessageSource,
  },
};

/** Spring's helper classes, under the names that bean files know them by. */
export const SPRING_CLASSES: ReadonlyMap<string, unknown> = new Map(
  Object.entries(BY_PACKAGE).flatMap(([inPackage, classes]) =>
    Object.entries<unknown>(classes).map(([name, type]) => [`org.springframework.${inPackage}.${name}`, type]),
  ),
);

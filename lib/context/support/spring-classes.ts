import { SimpleApplicationEventMulticaster } from '../events/simple-multicaster.js';
import { ResourceBundleMessageSource } from '../messages/resource-bundle-message-source.js';
import { ListFactoryBean, MapFactoryBean, SetFactoryBean } from './collection-factory-beans.js';
import { ConversionServiceFactoryBean } from './conversion-service-factory-bean.js';
import { CustomScopeConfigurer } from './custom-scope-configurer.js';
import { FieldRetrievingFactoryBean, PropertyPathFactoryBean } from './member-factory-beans.js';
import { MethodInvokingBean, MethodInvokingFactoryBean } from './method-invoking.js';
import { PropertyPlaceholderConfigurer, PropertySourcesPlaceholderConfigurer } from './placeholder-configurers.js';
import { PropertiesFactoryBean, YamlPropertiesFactoryBean } from './properties-factory-bean.js';
import { PropertyOverrideConfigurer } from './property-override-configurer.js';
import { ObjectFactoryCreatingFactoryBean } from './provider-factory-bean.js';

const BY_PACKAGE = {
  'beans.factory.config': {
    CustomScopeConfigurer,
    FieldRetrievingFactoryBean,
    ListFactoryBean,
    MapFactoryBean,
    MethodInvokingBean,
    MethodInvokingFactoryBean,
    ObjectFactoryCreatingFactoryBean,
    PropertiesFactoryBean,
    PropertyOverrideConfigurer,
    PropertyPathFactoryBean,
    PropertyPlaceholderConfigurer,
    ProviderCreatingFactoryBean: ObjectFactoryCreatingFactoryBean,
    SetFactoryBean,
    YamlPropertiesFactoryBean,
  },
  'context.support': {
    ConversionServiceFactoryBean,
    PropertySourcesPlaceholderConfigurer,
    ReloadableResourceBundleMessageSource: ResourceBundleMessageSource,
    ResourceBundleMessageSource,
  },
  'context.event': { SimpleApplicationEventMulticaster },
};

/** Spring's helper classes, under the names that bean files know them by. */
export const SPRING_CLASSES: ReadonlyMap<string, unknown> = new Map(
  Object.entries(BY_PACKAGE).flatMap(([inPackage, classes]) =>
    Object.entries<unknown>(classes).map(([name, type]) => [`org.springframework.${inPackage}.${name}`, type]),
  ),
);

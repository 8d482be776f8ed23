import { ListFactoryBean, MapFactoryBean, SetFactoryBean } from './collection-factory-beans.js';
import { CustomScopeConfigurer } from './custom-scope-configurer.js';
import { FieldRetrievingFactoryBean, PropertyPathFactoryBean } from './member-factory-beans.js';
import { MethodInvokingBean, MethodInvokingFactoryBean } from './method-invoking.js';
import { PropertiesFactoryBean } from './properties-factory-bean.js';

const BY_PACKAGE = {
  'beans.factory.config': {
    CustomScopeConfigurer,
    FieldRetrievingFactoryBean,
    ListFactoryBean,
    MapFactoryBean,
    MethodInvokingBean,
    MethodInvokingFactoryBean,
    PropertiesFactoryBean,
    PropertyPathFactoryBean,
    SetFactoryBean,
  },
};

/** Spring's helper classes, under the names that bean files know them by. */
export const SPRING_CLASSES: ReadonlyMap<string, unknown> = new Map(
  Object.entries(BY_PACKAGE).flatMap(([inPackage, classes]) =>
    Object.entries<unknown>(classes).map(([name, type]) => [`org.springframework.${inPackage}.${name}`, type]),
  ),
);

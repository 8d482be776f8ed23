import type { Class } from '../../core/runtime/objects.js';
import type { BeanDefinitionReaderClass } from '../../readers/reader-host.js';
import type { BeanType } from '../../reflection/types/token.js';
import type { Condition, ConditionLike } from '../configuration/contracts.js';
import { aliasFor } from '../model/attributes.js';
import { builtInAnnotation } from '../model/define-annotation.js';
import type { ScanOptions } from '../scanning/scan-options.js';
import { Component } from './components.js';

const locatesModule = true;

/** A component whose `@Bean` methods give the container's bean when they call each other, unless `proxyBeanMethods` is false. */
export const Configuration = builtInAnnotation<{ value: string; proxyBeanMethods: boolean }>('Configuration', {
  attributes: { value: aliasFor(Component, 'value'), proxyBeanMethods: true },
  meta: [Component],
  targets: ['class'],
});

interface BeanAttributes {
  /** The name and then any aliases. By default, the name of the method. */
  value: string[];
  name: string[];
  /** What the method makes, so that it is found by type before it is built. */
  type: BeanType | (() => BeanType) | undefined;
  initMethod: string;
  /** By default `close` or `shutdown`, if the bean has one. Empty text means none. */
  destroyMethod: string;
  autowireCandidate: boolean;
}

/** Makes a bean of what a method returns. It may be static, inherited or async. */
export const Bean = builtInAnnotation<BeanAttributes>('Bean', {
  attributes: {
    value: [],
    name: aliasFor('value'),
    type: undefined,
    initMethod: '',
    destroyMethod: '(inferred)',
    autowireCandidate: true,
  },
  targets: ['method'],
});

type ScanAttributes = { [K in Exclude<keyof ScanOptions, 'relativeTo'>]: ScanOptions[K] };

/** Scans folders, globs or packages, from the module that says it. By default, that module's own folder. */
export const ComponentScan = builtInAnnotation<
  { value: string[]; basePackages: string[]; basePackageClasses: (Class | (() => Class))[] } & ScanAttributes
>(
  'ComponentScan',
  {
    attributes: {
      value: [],
      basePackages: aliasFor('value'),
      basePackageClasses: [],
      useDefaultFilters: true,
      includeFilters: [],
      excludeFilters: [],
      resourcePattern: undefined,
      nameGenerator: undefined,
      scopeResolver: undefined,
      scopedProxy: 'default',
      lazyInit: false,
    },
    targets: ['class'],
    repeatable: true,
  },
  { locatesModule },
);

/** Adds property files to the environment, below its variables. Later ones win. */
export const PropertySource = builtInAnnotation<{ value: string[]; encoding: string; ignoreResourceNotFound: boolean }>(
  'PropertySource',
  {
    attributes: { value: [], encoding: '', ignoreResourceNotFound: false },
    required: ['value'],
    targets: ['class'],
    repeatable: true,
  },
  { locatesModule },
);

/** Sets the fields of a component, or of what a `@Bean` method makes, from the properties under a prefix. */
export const ConfigurationProperties = builtInAnnotation<{ value: string; prefix: string }>('ConfigurationProperties', {
  attributes: { value: '', prefix: aliasFor('value') },
  targets: ['class', 'method'],
});

/** Brings in classes: plain ones, configurations, an `ImportSelector` or an `ImportBeanDefinitionRegistrar`. */
export const Import = builtInAnnotation<{ value: (Class | (() => Class))[] }>('Import', {
  attributes: { value: [] },
  required: ['value'],
  targets: ['class'],
  repeatable: true,
  takesClass: true,
});

/** Reads bean files, from the module that says it. Without a `reader`, the extension picks one. */
export const ImportResource = builtInAnnotation<{
  value: string[];
  locations: string[];
  reader: BeanDefinitionReaderClass | undefined;
}>(
  'ImportResource',
  {
    attributes: { value: [], locations: aliasFor('value'), reader: undefined },
    required: ['value'],
    targets: ['class'],
    repeatable: true,
  },
  { locatesModule },
);

/** Leaves a class or a `@Bean` method out unless all the conditions hold. */
export const Conditional = builtInAnnotation<{ value: ConditionLike[] }>('Conditional', {
  attributes: { value: [] },
  required: ['value'],
  targets: ['class', 'method'],
  repeatable: true,
  takesClass: true,
});

const profileCondition: Condition = {
  matches: (context, { annotations }) =>
    annotations.getAll(Profile).some(({ attributes }) => context.getEnvironment().acceptsProfiles(...attributes.value)),
};

/** Leaves a class or a `@Bean` method out unless one of these holds: `'live'`, `'!dev'`, `'live & eu'`. */
export const Profile = builtInAnnotation<{ value: string[] }>('Profile', {
  attributes: { value: [] },
  required: ['value'],
  meta: [Conditional(profileCondition)],
  targets: ['class', 'method'],
});

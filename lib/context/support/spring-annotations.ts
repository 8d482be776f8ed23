import {
  Component,
  Controller,
  Named,
  Repository,
  Service,
  Singleton,
} from '../../annotations/decorators/components.js';
import { Configuration } from '../../annotations/decorators/configuration.js';
import { AnnotationProcessor, CustomAutowireConfigurer } from '../annotation-config/annotation-processor.js';

/** What bean files name from Spring's annotation packages, by simple name. One processor does the work of Spring's four. */
export const SPRING_ANNOTATIONS: ReadonlyMap<string, unknown> = new Map<string, unknown>(
  Object.entries({
    Component,
    Configuration,
    Controller,
    Named,
    Repository,
    Service,
    Singleton,
    CustomAutowireConfigurer,
    AutowiredAnnotationBeanPostProcessor: AnnotationProcessor,
    CommonAnnotationBeanPostProcessor: AnnotationProcessor,
    ConfigurationClassPostProcessor: AnnotationProcessor,
    RequiredAnnotationBeanPostProcessor: AnnotationProcessor,
  }),
);

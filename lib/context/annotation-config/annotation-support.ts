// All that processes annotations, which is loaded when a context first needs some of it.
export { registerClass } from '../../annotations/configuration/processing.js';
export { Scan } from '../../annotations/scanning/scan.js';
export { SPRING_ANNOTATIONS } from '../support/spring-annotations.js';
export { turnAnnotationsOn } from './annotation-processor.js';

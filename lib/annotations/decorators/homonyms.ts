// Spring has both an annotation and an interface under each of these names. Here one is the value, and the other the type.
import type { Scope as ScopeContract } from '../../beans/contracts.js';
import type { Resource as FileResource } from '../../core/resources/resource.js';
import type { PropertySource as PropertySourceContract } from '../../env/property-source.js';
import { Scope as ScopeAnnotation } from './components.js';
import { PropertySource as PropertySourceAnnotation } from './configuration.js';
import { Resource as ResourceAnnotation } from './injection.js';

export const Scope = ScopeAnnotation;
export type Scope = ScopeContract;

export const Resource = ResourceAnnotation;
export type Resource = FileResource;

export const PropertySource = PropertySourceAnnotation;
export type PropertySource = PropertySourceContract;

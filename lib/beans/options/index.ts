export { foreseeBinding, PropertyBinder } from './property-binder.js';
export { planOptions } from './options-plan.js';

import { annotate, Bean, Component, Configuration, loadContext } from 'beanwire';
import { recorder } from './fixtures.js';

/** A class of that name with these annotations. */
export function component(name, ...annotations) {
  return annotate({ [name]: class {} }[name], Component, ...annotations);
}

/** A component whose fields have these annotations, each one or a list. */
export function consumer(fields, type = component('Consumer')) {
  for (const [name, annotations] of Object.entries(fields)) annotate(type, name, ...[annotations].flat());
  return type;
}

/** Makes a configuration of a class. Each of its own methods is a `@Bean`, with further annotations or with one of its own first. */
export function configuration(type, byMethod = {}, ...onClass) {
  for (const name of Object.getOwnPropertyNames(type.prototype).filter((key) => key !== 'constructor')) {
    const { bean = Bean, also = [] } = Array.isArray(byMethod[name])
      ? { also: byMethod[name] }
      : { bean: byMethod[name] };
    annotate(type, name, bean, ...also);
  }
  return annotate(type, Configuration, ...onClass);
}

export function start(classes, options) {
  return loadContext(classes, { logger: recorder(), ...options });
}

export function userNames(context) {
  return context.getBeanDefinitionNames().filter((name) => !name.startsWith('beanwire.'));
}

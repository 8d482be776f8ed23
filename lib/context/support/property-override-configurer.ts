import { definitionBehind } from '../../annotations/component-definitions.js';
import { positionOfProperty } from '../../beans/definition/property-positions.js';
import type { Task } from '../../core/async/task.js';
import { errorOf } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import { originOf } from '../../env/placeholder-resolver.js';
import type { PropertySource } from '../../env/property-source.js';
import { PropertyConfigurer } from './placeholder-configurers.js';
import { winners } from './property-files.js';

/** Sets properties of beans from lines such as `pool.size=20`, over what their definitions say. */
export class PropertyOverrideConfigurer extends PropertyConfigurer {
  beanNameSeparator = '.';
  ignoreInvalidKeys = false;

  protected *apply(): Task {
    const findings = Array.from(
      winners(yield* this.localSources()),
      ([key, source]) => this.#override(key, source) ?? [],
    ).flat();
    if (findings.length > 0 && !this.ignoreInvalidKeys) throw errorOf(findings);
  }

  #override(key: string, from: PropertySource): Finding | undefined {
    const { names, definitions } = this.parts.container;
    const origin = originOf(key, from);
    const source = origin.source ?? this.place;
    const split = key.indexOf(this.beanNameSeparator);
    if (split < 1) {
      const hint = `Write the bean's name, '${this.beanNameSeparator}' and the property.`;
      return { code: 'bad-property', message: `The key '${key}' names no property of a bean.`, source, hint };
    }
    const [beanName, name] = [key.slice(0, split), key.slice(split + this.beanNameSeparator.length)];
    const properties = definitionBehind(definitions, names.canonical(beanName))?.propertyValues;
    if (!properties) return names.missing(beanName, `The key '${key}' overrides a property of`, source);
    const text = from.getProperty(key) ?? '';
    const earlier = positionOfProperty(properties, name);
    // The part marks the text as data, so a `#{` in it stays text.
    properties[earlier === -1 ? properties.length : earlier] = {
      name,
      source,
      value: { kind: 'text', text, parts: [{ text, origin }], source },
    };
    return undefined;
  }
}

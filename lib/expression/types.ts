import type { Source } from '../core/places/source.js';
import { isProducer } from '../core/runtime/objects.js';
import { builtInType } from '../reflection/conversion/type-names.js';
import { classOfType, type ValueType } from '../reflection/conversion/value-type.js';
import type { ClassLoader } from '../reflection/loading/class-loader.js';
import { JAVA_CLASSES } from '../reflection/loading/java-classes.js';
import { exportNames, namedExportOf } from '../reflection/loading/module-import.js';
import { isInstance, isToken, type BeanType } from '../reflection/types/token.js';
import type { Surroundings } from './evaluator.js';
import { entriesIn, isNothing } from './values.js';

/**
 * What `T(name)` stands for. As in Java, the classes of `java.lang` need no package.
 * @throws StillLoading, or a BeansError that has no place
 */
export function typeCalled(
  name: string,
  classes: ClassLoader,
  from: Source | undefined,
): ReturnType<Surroundings['type']> {
  const builtIn = builtInType(name);
  const value =
    JAVA_CLASSES.get(`java.lang.${name}`) ??
    JAVA_CLASSES.get(name) ??
    (builtIn && classOfType(builtIn)) ??
    userType(name, classes, from);
  const isType = isProducer(value) || isToken(value);
  return {
    value,
    isInstance: (candidate) =>
      builtIn ? hasType(candidate, builtIn) : isType && isInstance(candidate, value as BeanType),
  };
}

/** A module that is no class stands for its exports: `T(node:os).hostname()`. */
function userType(name: string, classes: ClassLoader, from: Source | undefined): unknown {
  const { value, module } = classes.get(name, from);
  if (!module || value !== undefined) return value;
  return Object.fromEntries(exportNames(module).map((exported) => [exported, namedExportOf(module, exported)]));
}

function hasType(value: unknown, type: ValueType): boolean {
  if (isNothing(value) || type.kind === 'any') return !isNothing(value);
  if (type.kind === 'integer') return Number.isInteger(value);
  if (type.kind === 'map') return entriesIn(value) !== undefined;
  return isInstance(value, (classOfType(type) ?? String) as BeanType);
}

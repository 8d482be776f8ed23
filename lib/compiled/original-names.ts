// A bundler renames classes and parameters, and moves every decorator into one file. Bean names, autowiring by name,
// pointcuts and relative locations all go by the originals, which are therefore put back.
import { Import } from '../annotations/decorators/configuration.js';
import { annotationTypeOf } from '../annotations/model/annotation-type.js';
import { annotationsIn } from '../annotations/model/store.js';
import { isPlainObject, isProducer, type Class, type Producer } from '../core/runtime/objects.js';
import { compiledModules } from '../reflection/loading/compiled-modules.js';
import { isClassSyntax } from '../reflection/source/signature.js';
import type { CompiledFunction } from './wiring-format.js';

/** A function, its superclasses and the classes in its annotations, in an order that no bundler changes. */
export function functionsBehind(start: Producer): Producer[] {
  const found = new Set([start]);
  const add = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(add);
    else if (isPlainObject(value)) Object.values(value).forEach(add);
    else if (isProducer(value) && isClassSyntax(value)) found.add(value);
  };
  for (const fn of found) {
    add(Object.getPrototypeOf(fn));
    for (const { use } of annotationsIn(fn as Class)) {
      add(use.given);
      if (use.type.key === annotationTypeOf(Import)?.key) add([use.given.value].flat().map(unwrapped));
    }
  }
  return [...found];
}

/** `@Import(() => Config)` names a class that is declared later. */
function unwrapped(given: unknown): unknown {
  return isProducer(given) && !Object.hasOwn(given, 'prototype') ? (given as () => unknown)() : given;
}

/** False if the code is not what was compiled, in which case nothing is changed. */
export function restoreNames(
  start: Producer,
  originals: readonly CompiledFunction[],
  absolute: (path: string) => string,
): boolean {
  const functions = functionsBehind(start);
  if (functions.length !== originals.length) return false;
  for (const [at, { name, file, parameters, methods = [] }] of originals.entries()) {
    const fn = functions[at] as Class;
    if (typeof fn.name === 'string' && fn.name !== name) Reflect.defineProperty(fn, 'name', { value: name });
    if (parameters) compiledModules.parameterNames.set(fn, parameters);
    for (const [member, isStatic, names] of methods) {
      const method = methodOf(fn, member, isStatic);
      if (method) compiledModules.parameterNames.set(method, names);
    }
    if (file !== undefined) moveTo(fn, absolute(file));
  }
  return true;
}

export function methodOf(fn: Producer, name: string, isStatic: boolean): Producer | undefined {
  const holder: unknown = isStatic ? fn : fn.prototype;
  const method: unknown = Object.getOwnPropertyDescriptor(holder ?? {}, name)?.value;
  return isProducer(method) ? method : undefined;
}

function moveTo(type: Class, file: string): void {
  compiledModules.homes.set(type, file);
  // Lines are left out of the compiled module, which would otherwise be out of date after any edit.
  for (const { use } of annotationsIn(type)) Object.assign(use, { module: file, source: { file, line: 1, column: 1 } });
}

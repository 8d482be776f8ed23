// A bundler renames classes and parameters, and moves every decorator into one file. Bean names, autowiring by name,
// pointcuts and relative locations all go by the originals, which are therefore put back.
import { annotationsIn } from '../annotations/model/store.js';
import { isObject, isProducer, type Class, type Producer } from '../core/runtime/objects.js';
import { findExport } from '../reflection/loading/class-search.js';
import { compiledModules } from '../reflection/loading/compiled-modules.js';
import type { Module } from '../reflection/loading/module-import.js';
import type { CompiledFunction, Step } from './wiring-format.js';

export function restoreNames(
  module: Module,
  originals: readonly CompiledFunction[],
  absolute: (path: string) => string,
  isBundled: boolean,
): void {
  for (const { exported, way = [], name, file, parameters, methods = [] } of originals) {
    const fn = way.reduce(follow, findExport(module, exported));
    if (!isProducer(fn)) continue;
    if (typeof fn.name === 'string' && fn.name !== name) Reflect.defineProperty(fn, 'name', { value: name });
    if (parameters) compiledModules.parameterNames.set(fn, parameters);
    for (const [member, isStatic, names] of methods) {
      const method = ownMethodOf(fn, member, isStatic);
      if (method) compiledModules.parameterNames.set(method, names);
    }
    if (file !== undefined) moveTo(fn as Class, absolute(file), isBundled);
  }
}

export function follow(from: unknown, step: Step): unknown {
  if (!isObject(from)) return undefined;
  if (step === '^') return Object.getPrototypeOf(from);
  if (step === '()') return isProducer(from) ? (from as () => unknown)() : undefined;
  return step.startsWith('@')
    ? annotationsIn(from as unknown as Class)[Number(step.slice(1))]?.use.given
    : from[step.slice(1)];
}

export function ownMethodOf(fn: Producer, name: string, isStatic: boolean): Producer | undefined {
  const holder: unknown = isStatic ? fn : fn.prototype;
  const method: unknown = Object.getOwnPropertyDescriptor(holder ?? {}, name)?.value;
  return isProducer(method) ? method : undefined;
}

function moveTo(type: Class, file: string, isBundled: boolean): void {
  compiledModules.homes.set(type, file);
  // Lines are left out of the compiled module, which would otherwise be out of date after any edit.
  for (const { use } of annotationsIn(type))
    Object.assign(use, { module: file }, isBundled && { source: { file, line: 1, column: 1 } });
}

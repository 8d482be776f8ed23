import { sharedByCopies } from '../../core/runtime/copies.js';
import type { Producer } from '../../core/runtime/objects.js';
import type { Module } from './module-import.js';

/** What the compiled wiring that the process has loaded knows of modules. It is asked before the disk is. */
export const compiledModules = sharedByCopies('compiled-modules.1', () => ({
  /** By URL. Each is an import that a bundler has followed. */
  imports: new Map<string, () => Promise<{ module: Module }>>(),
  /** The URL of each specifier, by `keyOf` its folder and itself. */
  resolutions: new Map<string, string>(),
  /** In a bundle, the file that each class was written in, and the names that its parameters had there. */
  homes: new WeakMap<Producer, string>(),
  parameterNames: new WeakMap<Producer, readonly (string | null)[]>(),
}));

export function keyOf(...parts: readonly string[]): string {
  return parts.join('\0');
}

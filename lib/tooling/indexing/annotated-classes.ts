import type { Class } from '@babel/types';
import type { IndexedModule } from '../../reflection/type-index/index-format.js';
import type { NameTracer } from './name-tracer.js';
import type { SourceModule } from './project/project-modules.js';
import { isClass, nameOf } from './syntax/nodes.js';
import { type Declared, TOP } from './syntax/outline.js';

/** Tells which modules a scan has to load. In doubt it says `annotated`, which costs time but loses no bean. */
export class AnnotatedClasses {
  readonly #tracer: NameTracer;
  readonly #annotating = new Map<SourceModule, boolean>();

  constructor(tracer: NameTracer) {
    this.#tracer = tracer;
  }

  of(module: SourceModule, exportedKeys: Iterable<string>): IndexedModule['classes'] {
    if (module.survey.decorators.length > 0 || this.#mayAnnotate(module)) return 'annotated';
    const classes = [...exportedKeys]
      .flatMap((key) => module.outline.declared.get(key) ?? [])
      .filter(({ nodes }) => nodes.some(isClass));
    if (classes.some((declared) => this.#mayInherit(module, declared))) return 'annotated';
    return classes.length > 0 ? 'plain' : undefined;
  }

  #mayInherit(startModule: SourceModule, start: Declared): boolean {
    const chain = new Map([[start, startModule]]);
    for (const [{ nodes, scope }, module] of chain) {
      const node = nodes.find(isClass);
      if (!node || isDecorated(node, module) || this.#mayAnnotate(module)) return true;
      if (!node.superClass || node.superClass.type === 'NullLiteral') return false;
      const name = nameOf(node.superClass);
      const origin = name && this.#tracer.trace(module, { name, scope }, 'value');
      if (!origin) return true;
      if (origin.package !== undefined) return !origin.package.startsWith('node:');
      if (origin.module && origin.declared) chain.set(origin.declared, origin.module);
    }
    return false;
  }

  #mayAnnotate(module: SourceModule): boolean {
    const { hasClass, valueImports, callees } = module.survey;
    const isAnnotate = (name: readonly string[]): boolean =>
      name.at(-1) === 'annotate' || this.#tracer.trace(module, { name, scope: TOP }, 'value')?.name === 'annotate';
    const may =
      this.#annotating.get(module) ??
      ((hasClass && [...valueImports].some((specifier) => /^beanwire(?:\/|$)/.test(specifier))) ||
        [...callees.values()].some(isAnnotate));
    this.#annotating.set(module, may);
    return may;
  }
}

function isDecorated({ decorators, start, end }: Class, { survey }: SourceModule): boolean {
  return Boolean(decorators?.length) || survey.decorators.some((at) => at >= (start ?? 0) && at < (end ?? 0));
}

import path from 'node:path';
import { TYPE_INDEX, type ContextParts } from '../context/setup/context-parts.js';
import { WIRING, type CompiledWiring, type WiringAccess } from '../context/startup/wiring.js';
import { refusal } from '../core/errors/beans-error.js';
import { isFile } from '../core/resources/resource.js';
import { addToSnapshot } from '../core/resources/snapshot.js';
import { isProducer, type Class } from '../core/runtime/objects.js';
import { quotedList } from '../core/text/words.js';
import { readPropertiesDocument } from '../readers/properties/read-properties-document.js';
import type { Reading } from '../readers/reading.js';
import { readDocument } from '../readers/xml/read-document.js';
import { findExport, loadModule, noSuchExport } from '../reflection/loading/class-search.js';
import { WiringModules, type ModuleImport } from './modules.js';
import { placementOf, type Placement } from './placement.js';
import { claimRoot } from './root-claims.js';
import { WIRING_FORMAT, type CompiledBeanFile, type WiringData } from './wiring-format.js';

/** What a compiled module states. */
export interface WiringDefinition {
  readonly format: number;
  /** Functions of `beanwire/compiled`, each of which brings a part of beanwire into a bundle. */
  readonly features: readonly (() => void)[];
  readonly imports: readonly ModuleImport[];
  /** JSON, which is parsed when the wiring is first used. */
  readonly data: string;
}

interface Loaded {
  readonly data: WiringData;
  readonly placement: Placement;
  readonly modules: WiringModules;
  readonly absolute: (file: string) => string;
}

export class Wiring implements CompiledWiring {
  readonly format: number;
  readonly [WIRING]: WiringAccess = {
    classpath: () => this.#classpath(),
    mount: (parts) => this.#mount(parts),
    open: (parts) => this.#open(parts),
  };
  #loaded: Loaded | undefined;

  constructor(
    private readonly definition: WiringDefinition,
    /** The files that the module's code and beanwire's are running from. */
    readonly running: string | undefined,
    readonly library: string | undefined,
  ) {
    this.format = definition.format;
  }

  #load(): Loaded {
    if (this.#loaded) return this.#loaded;
    const { format, features, imports } = this.definition;
    if (format > WIRING_FORMAT)
      throw refusal(
        'not-compiled',
        `The compiled wiring has format ${format}, and this beanwire runs up to ${WIRING_FORMAT}.`,
        {
          hint: 'Upgrade beanwire to the release that has compiled it, or compile it again with this one.',
        },
      );
    for (const provide of features) provide();
    const data = JSON.parse(this.definition.data) as WiringData;
    const placement = placementOf(data, this.running, this.library);
    const root = placement.kind === 'bundled' ? claimRoot(data, placement.root) : placement.root;
    const absolute = (file: string): string => path.resolve(root, file);
    const modules = new WiringModules(data, imports, absolute, placement.kind);
    if (this.running === this.library) supplyRequire(this.running);
    modules.register();
    for (const file of data.beanFiles) addToSnapshot(absolute(file.path));
    for (const [file, content, encoding] of data.embedded)
      addToSnapshot(absolute(file), Buffer.from(content, encoding));
    return (this.#loaded = { data, placement, modules, absolute });
  }

  #classpath(): string[] {
    const { data, placement, absolute } = this.#load();
    return [...data.classpath.map(absolute), ...placement.nearby];
  }

  #mount({ host }: ContextParts): void {
    const { data, modules, absolute } = this.#load();
    for (const [key, found] of modules.searches()) host.compiledSearches.set(key, found);
    host.locator.compiledPackages.push(...data.packages.map(absolute));
    for (const compiled of data.beanFiles) {
      const file = absolute(compiled.path);
      host.compiledFiles.set(file, (reading) => read(reading, compiled, file));
    }
  }

  async #open({ host, log }: ContextParts): Promise<(string | Class)[]> {
    const { data, modules, absolute } = this.#load();
    const isDeployed = (file: string): boolean =>
      isFile(absolute(file)) ||
      host.locator.roots.some((root) => [file, path.basename(file)].some((name) => isFile(path.resolve(root, name))));
    // Optional files and wildcards would find nothing, and the start would go on with defaults.
    if (data.external.length > 0 && !data.external.some(isDeployed))
      log(
        `None of the files that the wiring was compiled with is in ${absolute('.')}: ${quotedList(data.external, 'or', 5)}. ` +
          'Deploy them, or compile with --embed.',
      );
    if (data.types) {
      const { TypeIndex } = await TYPE_INDEX.get();
      const own = { root: absolute(data.types.root), index: data.types.index, isCompiled: true };
      host.reflection.index = new TypeIndex([...(host.reflection.index?.indexes ?? []), own], host.classes, host.warn);
    }
    const sources: (string | Class)[] = [];
    for (const source of data.sources) {
      if (typeof source === 'string') sources.push(absolute(source));
      else {
        const [position, exported] = source;
        const shown = data.modules[position]?.path ?? '';
        const { module } = await loadModule(modules.urlOf(position), shown);
        const type = findExport(module, exported);
        if (!isProducer(type)) throw noSuchExport(module, shown, exported);
        sources.push(type as Class);
      }
    }
    return sources;
  }
}

async function read(reading: Reading, compiled: CompiledBeanFile, file: string): Promise<void> {
  if ('xml' in compiled) await readDocument(reading, compiled.xml, file);
  else if ('properties' in compiled) readPropertiesDocument(reading, compiled.properties, file);
  else {
    for (const [code, message, line, column] of compiled.problems)
      reading.problems.add({ code, message, source: { file, line, column } });
    reading.problems.noteLostDefinitions();
  }
}

/** esbuild leaves the CommonJS packages in an ES module bundle to call a global `require` for Node's own modules. */
function supplyRequire(bundle: string | undefined): void {
  if (bundle === undefined || !path.isAbsolute(bundle) || bundle.endsWith('.cjs') || 'require' in globalThis) return;
  let own: NodeJS.Require | undefined;
  const value = (name: string): unknown =>
    (own ??= process.getBuiltinModule('node:module').createRequire(bundle))(name);
  Object.defineProperty(globalThis, 'require', { value, writable: true, configurable: true });
}

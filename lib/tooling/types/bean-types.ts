import { fileURLToPath, pathToFileURL } from 'node:url';
import { isFactoryBean } from '../../beans/contracts.js';
import { placeOf, type BeanDefinition } from '../../beans/definition/bean-definition.js';
import { scopedTargetName } from '../../beans/proxies/scoped-proxy.js';
import { isInternal } from '../../context/inspection/wiring.js';
import { folderOf, type Source } from '../../core/places/source.js';
import { isProducer } from '../../core/runtime/objects.js';
import { exportMark, isDottedName } from '../../reflection/loading/class-search.js';
import { originsOf } from '../../reflection/loading/export-origins.js';
import { importModule, isPathSpecifier, resolveModule } from '../../reflection/loading/module-import.js';
import { isClassSyntax } from '../../reflection/source/signature.js';
import type { Examination } from '../examination/examination.js';
import { builtInTypeOf } from './built-in-types.js';
import { argumentsLike, resultsOfCalls } from './call-results.js';
import { ModuleSpecifiers } from './module-specifiers.js';

type Linked = Pick<Examination, 'parts' | 'plans' | 'types'>;

/** The TypeScript for the type of each name that `getBean` answers to, sorted by name. */
export async function typesOfBeans(examination: Linked, out: string): Promise<Map<string, string>> {
  const { definitions, merged, names, prediction } = examination.parts.container;
  const writer = new TypeWriter(examination, new ModuleSpecifiers(out, examination.types?.indexed?.project));
  await writer.askChecker(out);
  const types = new Map<string, string>();
  for (const name of definitions.names()) {
    const definition = merged.tryLocal(scopedTargetName(name)) ?? merged.tryLocal(name);
    if (!definition || definition.abstract || !isMeantToBeAskedFor(name)) continue;
    const { made, product = `Product<${made}>` } = await writer.typesOf(definition);
    types.set(name, product);
    if (isFactoryBean(prediction.specimen(name)) && !definitions.has(scopedTargetName(name)))
      types.set(`&${name}`, made);
    for (const alias of names.aliasesOf(name)) types.set(alias, product);
  }
  return new Map([...types].sort(([one], [other]) => (one < other ? -1 : 1)));
}

/** A generated name changes with the order of the file. */
function isMeantToBeAskedFor(name: string): boolean {
  return !isInternal(name) && !/#\d+$/.test(name) && !name.startsWith(scopedTargetName(''));
}

const member = (owner: string, name: string): string => `${owner}[${JSON.stringify(name)}]`;
const moduleType = (specifier: string): string => `typeof import(${JSON.stringify(specifier)})`;

/** The class or the function, or its factory method. */
function makerType({ type, isModule }: { type: string; isModule?: boolean }, method: string | undefined): string {
  const value = isModule ? `Default<${type}>` : type;
  if (method === undefined || (isModule && method === 'default')) return value;
  return isModule ? `Export<${type}, ${JSON.stringify(method)}>` : member(value, method);
}

class TypeWriter {
  readonly #results = new Map<BeanDefinition, string>();

  constructor(
    private readonly examination: Linked,
    private readonly specifiers: ModuleSpecifiers,
  ) {}

  /** Has the checker work out what the factories return whose declarations are a package's, or have overloads. */
  async askChecker(out: string): Promise<void> {
    const { plans, parts, types } = this.examination;
    const { services } = parts.container.linker;
    const calls = new Map<string, string>();
    for (const [name, { definition, instantiation }] of plans) {
      const isCall =
        instantiation.kind === 'call' || (instantiation.kind === 'construct' && !isClassSyntax(instantiation.type));
      const overloads = isCall ? services.reflection.signatureOf({ fn: instantiation.fn }).overloads : undefined;
      const callee = overloads && (await this.#calleeOf(definition, overloads.length > 1));
      if (isCall && callee) calls.set(name, `${callee}(${argumentsLike(services, instantiation.args)})`);
    }
    if (calls.size === 0 || !types?.indexed) return;
    for (const [name, result] of resultsOfCalls(types.indexed.project, out, calls)) {
      const definition = plans.get(name)?.definition;
      if (definition) this.#results.set(definition, result);
    }
  }

  /** An expression that has the type of the function. */
  async #calleeOf(definition: BeanDefinition, isOverloaded: boolean): Promise<string | undefined> {
    const { beanClassName = '.', factoryMethodName: method } = definition;
    const named = isOverloaded || !isPathSpecifier(beanClassName) ? await this.#named(definition) : undefined;
    return named && `(null as any as ${makerType(named, method)})`;
  }

  /** `made` is what the class or factory gives. `product` is there where the compiler could not work it out from that. */
  async typesOf(definition: BeanDefinition): Promise<{ made: string; product?: string }> {
    const { merged, names } = this.examination.parts.container;
    const { factoryBeanName, factoryMethodName } = definition;
    const builtIn = builtInTypeOf(definition);
    if (builtIn !== undefined) return { made: 'unknown', product: builtIn };
    const result = this.#results.get(definition);
    if (result !== undefined) return { made: result };
    if (factoryBeanName !== undefined && factoryMethodName !== undefined) {
      const owner = merged.tryLocal(names.canonical(factoryBeanName));
      const { made, product = `Product<${made}>` } = owner ? await this.typesOf(owner) : { made: 'unknown' };
      if (product === 'unknown') return { made: product, product };
      return { made: `Returned<${member(factoryBeanName.startsWith('&') ? made : product, factoryMethodName)}>` };
    }
    const named = await this.#named(definition);
    if (!named) return { made: 'unknown', product: 'unknown' };
    return { made: `${factoryMethodName === undefined ? 'Made' : 'Returned'}<${makerType(named, factoryMethodName)}>` };
  }

  /** The type of the class itself, or of the whole module where no export is named. */
  async #named(definition: BeanDefinition): Promise<{ type: string; isModule?: boolean } | undefined> {
    const { beanClass, beanClassName: name = '', targetType, instanceSupplier } = definition;
    const source = placeOf(definition, 'beanClassName');
    const value = beanClass ?? (instanceSupplier ? targetType : this.examination.parts.host.classes.peek(name, source));
    const specifier = name.slice(0, exportMark(name));
    const isImported = name !== '' && !beanClass && !Object.hasOwn(this.examination.parts.options.classes ?? {}, name);
    const url =
      isImported && !(isDottedName(name) && /[A-Z]/.test(name))
        ? await resolveModule(specifier, folderOf(source))
        : undefined;
    if (url === undefined) return this.#exported(value, source);
    const module = moduleType(isPathSpecifier(specifier) ? this.specifiers.of(fileURLToPath(url)) : specifier);
    if (specifier === name) return { type: module, isModule: true };
    const [first = '', ...members] = name.slice(specifier.length + 1).split('.');
    return { type: members.reduce(member, first === 'default' ? `Default<${module}>` : member(module, first)) };
  }

  async #exported(value: unknown, source: Source | undefined): Promise<{ type: string } | undefined> {
    if (!isProducer(value)) return undefined;
    if (Reflect.get(globalThis, value.name) === value) return { type: `typeof ${value.name}` };
    // A class that came by `@Import` is known only by the place of its annotation, whose module is loaded already.
    if (originsOf(value).length === 0 && source && /\.[cm]?[jt]sx?$/.test(source.file))
      await importModule(pathToFileURL(source.file).href).catch(() => undefined);
    const [origin] = originsOf(value);
    if (!origin) return undefined;
    const module = moduleType(origin.file.startsWith('node:') ? origin.file : this.specifiers.of(origin.file));
    return { type: origin.name === 'default' ? `Default<${module}>` : member(module, origin.name) };
  }
}

import { fileURLToPath } from 'node:url';
import { errorOf, refusal, withLocation } from '../../../core/errors/beans-error.js';
import { didYouMean } from '../../../core/errors/suggest.js';
import { displayPath, type Source, type SourceText } from '../../../core/places/source.js';
import { isFile, readText } from '../../../core/resources/resource.js';
import { describeKind, isProducer, methodOf } from '../../../core/runtime/objects.js';
import type { ReaderHost } from '../../reader-host.js';
import { parseDocument } from '../document/parse-document.js';
import { BEANS, insteadOf, isSpringNamespace } from '../namespace-uris.js';
import { BUILT_IN_HANDLERS } from './built-in-handlers.js';
import type { NamespaceHandler } from './namespace-handler.js';
import { NamespaceMappings, schemaFileOf, type Mapping } from './namespace-mappings.js';

const resolvers = new WeakMap<ReaderHost, NamespaceResolver>();
const initialized = new WeakMap<NamespaceHandler, Promise<unknown>>();

/** Finds a namespace's handler and XSD: in the `namespaces` option, among the built-in ones, or through `META-INF`. */
export class NamespaceResolver {
  readonly #handlers = new Map<string, Promise<NamespaceHandler>>();
  readonly #mappings = new Map<string, NamespaceMappings>();

  private constructor(private readonly host: ReaderHost) {}

  static of(host: ReaderHost): NamespaceResolver {
    let resolver = resolvers.get(host);
    if (!resolver) resolvers.set(host, (resolver = new NamespaceResolver(host)));
    return resolver;
  }

  /** Gives nothing if no handler is registered. `folder` is that of the bean file. */
  handlerFor(namespace: string, folder: string): Promise<NamespaceHandler> | undefined {
    let handler = this.#handlers.get(namespace);
    if (!handler) {
      handler = this.#load(namespace, folder)?.then((made) => ready(made, namespace));
      if (handler) this.#handlers.set(namespace, handler);
    }
    return handler;
  }

  /** The XSD of a third party's namespace. `location` is what the bean file gives in `schemaLocation`. */
  async schemaFor(namespace: string, location: string | undefined, folder: string): Promise<string | undefined> {
    // A handler that does not load is reported where its element is read.
    const schema = (await this.handlerFor(namespace, folder)?.catch(() => undefined))?.schema;
    if (schema === undefined) return this.mappedSchema(namespace, location, folder);
    if (schema instanceof URL || schema.startsWith('file:')) return fileURLToPath(schema);
    return this.host.locator.locate(schema, [process.cwd(), ...this.host.locator.roots]);
  }

  /** A schema from `spring.schemas`: the one at the location, or else one that has the target namespace. */
  mappedSchema(namespace: string | undefined, location: string | undefined, folder: string): string | undefined {
    const mappings = this.#mappingsFor(folder);
    const handlerRoot = mappings.handlers.get(namespace ?? '')?.root;
    const describes = (mapping: Mapping): boolean => {
      const file = schemaFileOf(mapping);
      if (!isFile(file)) return mapping.root === handlerRoot;
      return parseDocument(this.read(file), this.host.limits).root.getAttribute('targetNamespace') === namespace;
    };
    const mapping =
      (location === undefined ? undefined : mappings.schemaAt(location)) ??
      [...mappings.schemas.values()].find(describes);
    if (!mapping) return undefined;
    const file = schemaFileOf(mapping);
    if (isFile(file)) return file;
    throw refusal('bad-schema', `There is no schema at ${displayPath(file)}.`, {
      source: mapping.source,
      hint: 'The path starts from the folder that holds META-INF.',
    });
  }

  unknown(namespace: string, name: string, source: Source, folder: string): Error {
    const known = [
      BEANS,
      ...BUILT_IN_HANDLERS.keys(),
      ...this.host.namespaces.keys(),
      ...this.#mappingsFor(folder).handlers.keys(),
    ];
    const register = "Install the package that provides it, or pass a handler in the 'namespaces' option.";
    const nearlySame = known.filter((uri) => Math.abs(uri.length - namespace.length) <= 1 || !isSpringNamespace(uri));
    return refusal('unknown-namespace', `'${name}' is of the namespace '${namespace}', which has no handler.`, {
      source,
      hint: [insteadOf(namespace) ?? didYouMean(namespace, nearlySame), register].filter(Boolean).join('\n'),
    });
  }

  readonly read = (file: string): SourceText => readText(file, { ...this.host, latin1Fallback: !/\.xsd$/i.test(file) });

  #load(namespace: string, folder: string): Promise<unknown> | undefined {
    const given = this.host.namespaces.get(namespace);
    if (given) return Promise.resolve(given);
    const builtIn = BUILT_IN_HANDLERS.get(namespace);
    if (builtIn) return builtIn().then((module) => module.default);
    const mapping = this.#mappingsFor(folder).handlers.get(namespace);
    return mapping && this.#import(mapping);
  }

  async #import({ value, root, source }: Mapping): Promise<unknown> {
    return this.host.classes.load(value, source, root).catch((error: unknown) => {
      throw errorOf(withLocation(error, 'handler-failed', `The handler '${value}' cannot be loaded`, source));
    });
  }

  #mappingsFor(folder: string): NamespaceMappings {
    let mappings = this.#mappings.get(folder);
    if (!mappings)
      this.#mappings.set(folder, (mappings = new NamespaceMappings(this.host.locator.roots, folder, this.read)));
    return mappings;
  }
}

/** A handler may be given as a class or as an object. An object that several contexts share is initialised once. */
async function ready(given: unknown, namespace: string): Promise<NamespaceHandler> {
  const handler: unknown = isProducer(given) ? Reflect.construct(given, []) : given;
  if (!methodOf(handler, 'parse') && !methodOf(handler, 'decorate')) {
    throw refusal(
      'handler-failed',
      `The handler of '${namespace}' is ${describeKind(handler)} without parse or decorate.`,
      {
        hint: 'Extend NamespaceHandlerSupport.',
      },
    );
  }
  const checked = handler as NamespaceHandler;
  if (!initialized.has(checked)) initialized.set(checked, Promise.resolve(checked.init?.()));
  await initialized.get(checked);
  return checked;
}

import { errorOf, refusal, withLocation } from '../../../core/errors/beans-error.js';
import { didYouMean } from '../../../core/errors/suggest.js';
import type { Source, SourceText } from '../../../core/places/source.js';
import { readText } from '../../../core/resources/resource.js';
import { describeKind, isProducer, methodOf } from '../../../core/runtime/objects.js';
import type { ReaderHost } from '../../reader-host.js';
import { BEANS, insteadOf, isSpringNamespace } from '../namespace-uris.js';
import { BUILT_IN_HANDLERS } from './built-in-handlers.js';
import type { NamespaceHandler } from './namespace-handler.js';
import { NamespaceMappings, type Mapping } from './namespace-mappings.js';

const resolvers = new WeakMap<ReaderHost, NamespaceResolver>();
const initialized = new WeakMap<NamespaceHandler, Promise<unknown>>();

/** Finds a namespace's handler: in the `namespaces` option, among the built-in ones, or through `META-INF`. */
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

  unknown(namespace: string, name: string, source: Source, folder: string): Error {
    const known = [
      BEANS,
      ...BUILT_IN_HANDLERS.keys(),
      ...this.host.namespaces.keys(),
      ...this.mappingsFor(folder).handlers.keys(),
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
    const mapping = this.mappingsFor(folder).handlers.get(namespace);
    return mapping && this.#import(mapping);
  }

  async #import({ value, root, source }: Mapping): Promise<unknown> {
    return this.host.classes.load(value, source, root).catch((error: unknown) => {
      throw errorOf(withLocation(error, 'handler-failed', `The handler '${value}' cannot be loaded`, source));
    });
  }

  /** `folder` is that of the bean file, whose package counts as the application too. */
  mappingsFor(folder: string): NamespaceMappings {
    let mappings = this.#mappings.get(folder);
    if (!mappings)
      this.#mappings.set(folder, (mappings = new NamespaceMappings(this.host.locator.packageRoots(folder), this.read)));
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

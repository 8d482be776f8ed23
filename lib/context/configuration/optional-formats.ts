import { Loadable } from '../../core/async/loading.js';
import { Feature } from '../../core/runtime/feature.js';
import type { Format } from '../../env/formats/format.js';

/** A format of property files whose parser is large. */
class OptionalFormat extends Feature<Promise<Format>> {
  readonly #loadable = new Loadable(async () => ({ value: await this.get() }));

  /** @throws StillLoading */
  readonly read: Format = (file, options) => {
    // A failure to load is kept, and the feature may yet be provided.
    if (!this.isProvided) void this.get();
    return this.#loadable.get()(file, options);
  };

  preload(): Promise<void> | undefined {
    return this.isProvided ? this.#loadable.load() : undefined;
  }
}

export const YAML = /* @__PURE__ */ new OptionalFormat('YAML');
export const XML_PROPERTIES = /* @__PURE__ */ new OptionalFormat('properties in XML');

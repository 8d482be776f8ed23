// What `import 'beanwire'` runs. Its declarations are those of index.ts.
import { GenericApplicationContext as Context } from './context/generic-application-context.js';
import { provideAllFeatures } from './context/setup/features.js';

export * from './index.js';

function withAllFeatures<T>(value: T): T {
  provideAllFeatures();
  return value;
}

/** Compiled wiring uses the same class without this call, which a bundler drops where the program does not name the class. */
export const GenericApplicationContext = /* @__PURE__ */ withAllFeatures(Context);

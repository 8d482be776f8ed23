import { createInjector, Scope } from 'typed-inject';

function wire(beans, scope) {
  let injector = createInjector();
  for (const { name, type, needs } of beans) {
    type.inject = needs;
    injector = injector.provideClass(name, type, scope);
  }
  return (name) => injector.resolve(name);
}

export const singletons = (beans) => wire(beans, Scope.Singleton);
export const prototypes = (beans) => wire(beans, Scope.Transient);

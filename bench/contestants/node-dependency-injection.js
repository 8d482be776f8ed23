import { createRequire } from 'node:module';
import path from 'node:path';

// Importing it would have Node scan its CommonJS for exports first, which is not its fault.
const { ContainerBuilder, Definition, Reference, YamlFileLoader } = createRequire(import.meta.url)(
  'node-dependency-injection',
);

async function wire(beans, shared) {
  const container = new ContainerBuilder();
  for (const { name, type, needs } of beans) {
    const references = needs.map((need) => new Reference(need));
    container.setDefinition(name, Object.assign(new Definition(type, references), { shared }));
  }
  await container.compile();
  return (name) => container.get(name);
}

export const singletons = (beans) => wire(beans, true);
export const prototypes = (beans) => wire(beans, false);

export async function fromFile(folder) {
  const container = new ContainerBuilder();
  await new YamlFileLoader(container).load(path.join(folder, 'services.yaml'));
  await container.compile();
  return (name) => container.get(name);
}

// It runs unbundled, since it imports the classes that its file names at the start.
export const fromBundle = fromFile;

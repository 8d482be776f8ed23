// Writes a TypeScript project whose bean file names each of its classes, and a class or function of ten packages.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** How a bean file names each package, and a type of it that the project's classes take. */
export const PACKAGES = {
  pg: ['class="pg#Pool"', 'Pool'],
  ioredis: ['class="ioredis#Redis"', 'Redis'],
  'lru-cache': ['class="lru-cache#LRUCache"', 'LRUCache', '<string, string>'],
  pino: ['class="pino" factory-method="default"', 'Logger'],
  knex: ['class="knex" factory-method="knex"', 'Knex'],
  undici: ['class="undici#Agent"', 'Agent'],
  nodemailer: ['class="nodemailer" factory-method="createTransport"', 'Transporter'],
  fastify: ['class="fastify" factory-method="default"', 'FastifyInstance'],
  'p-queue': ['class="p-queue"', 'QueueAddOptions'],
  '@aws-sdk/client-s3': ['class="@aws-sdk/client-s3#S3Client"', 'S3Client'],
};

function moduleText(number) {
  const [name, [, type, args = '']] = Object.entries(PACKAGES)[number % Object.keys(PACKAGES).length];
  const other = Math.floor(number / 2);
  return `import type { ${type} } from '${name}';
${number === 0 ? '' : `import type { Service${other} } from './service-${other}.js';`}
const defaults = { retries: 3, verbose: false };
export interface Options${number} { port: number; mode: 'fast' | 'safe'; limits?: Record<string, number> }
export interface Row${number} { id: string; createdAt: Date; tags: string[] }
export class Service${number} {
  timeout = 1000;
  tuning: Partial<typeof defaults> = defaults;
  readonly #rows = new Map<string, Row${number}>();
  constructor(
    private readonly client: ${type}${args},
    private readonly next: Service${other} | undefined,
    private readonly options: Omit<Options${number}, 'limits'>,
  ) {}
  async find(id: string): Promise<Row${number} | undefined> { return this.#rows.get(id); }
  save(row: Row${number}) { this.#rows.set(row.id, row); return this.#rows.size; }
  tagged(tag: string) { return [...this.#rows.values()].filter((row) => row.tags.includes(tag)); }
}
`;
}

export function writeProject(folder, modules) {
  const numbers = Array.from({ length: modules }, (_, number) => number);
  const beans = [
    ...Object.values(PACKAGES).map(([attributes]) => `<bean ${attributes}/>`),
    ...numbers.map((number) => `<bean class="./dist/service-${number}.js#Service${number}"/>`),
  ];
  const files = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': '{ "compilerOptions": { "module": "nodenext", "rootDir": "src", "outDir": "dist" } }',
    'beans.xml': `<beans xmlns="http://www.springframework.org/schema/beans">\n${beans.join('\n')}\n</beans>\n`,
    ...Object.fromEntries(numbers.map((number) => [`src/service-${number}.ts`, moduleText(number)])),
  };
  mkdirSync(path.join(folder, 'src'));
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
  symlinkSync(fileURLToPath(new URL('node_modules', import.meta.url)), path.join(folder, 'node_modules'), 'junction');
}

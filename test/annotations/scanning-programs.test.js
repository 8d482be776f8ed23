import { cpSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { applicationWith, beans, folderWith, link, REPOSITORY } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';
import { TSX } from '../support/typescript.js';

const SCAN = beans('<context:component-scan base-package="./src"/>');
const service = (rest = '') => `import { annotate, Service } from 'beanwire';
export class Auth {}\nannotate(Auth, Service);\n${rest}`;

// The timer keeps the process alive, as a server would, so that a scan which waits for itself never ends.
const START = `const timer = setInterval(() => {}, 1000);
const logger = { warn: console.log, error: console.log };
const context = await loadContext(new URL('../beans.xml', import.meta.url), { logger });
console.log(context.containsBean('auth'));
clearInterval(timer);`;
const IMPORT = "import { loadContext } from 'beanwire';\n";

function outputOfProgram(files, entry) {
  return outputOf(node([applicationWith({ 'beans.xml': SCAN, ...files })(entry)], { timeout: 30_000 }));
}

describe('a scan of the folder that holds the program', () => {
  it('takes a module that awaits the refresh of something else', async () => {
    const rest = 'export const renew = async (session) => await session.refresh();\nawait { refresh() {} }.refresh();';
    const files = { 'src/auth.js': service(rest), 'src/main.js': IMPORT + START };
    expect(await outputOfProgram(files, 'src/main.js')).to.equal('true\n');
  });

  it('passes over a module that imports the one which awaits the context, and says so if it has components', async () => {
    const files = {
      'src/main.js': `${IMPORT + START}\nexport { context };`,
      'src/routes.js': "import { context } from './main.js';\nexport const get = () => context;",
      'src/auth.js': service("import './routes.js';"),
    };
    expect(await outputOfProgram(files, 'src/main.js')).to.match(
      /auth\.js imports .*main\.js, which starts a program[^]*false/,
    );
  });

  it('passes over a module that a launcher imports, and that awaits the start through a function', async () => {
    const files = {
      'launch.js': "import './src/server.js';",
      'src/server.js': "import { start } from './start.js';\nawait start();",
      'src/start.js': `${IMPORT}export async function start() {\n${START.replaceAll(/^/gm, '  ')}\n}`,
      'src/auth.js': service(),
    };
    expect(await outputOfProgram(files, 'launch.js')).to.equal('true\n');
  });
});

describe('a CommonJS project under tsx', () => {
  it('loads the parts of beanwire that come on demand into the same copy', async () => {
    const at = folderWith({
      'package.json': '{}',
      'beans.xml': beans('<context:property-placeholder/><bean id="port" class="Object" p:text="${port:80}"/>'),
      'main.ts': `import { loadContext, Service } from 'beanwire';
        @Service() class Auth {}
        void loadContext([Auth, __dirname + '/beans.xml']).then((context) =>
          console.log(context.getBean(Auth) instanceof Auth, context.getBean('port')));`,
    });
    for (const name of ['package.json', 'dist'])
      cpSync(path.join(REPOSITORY, name), at(`node_modules/beanwire/${name}`), { recursive: true });
    link(path.join(REPOSITORY, 'node_modules'), at('node_modules/beanwire/node_modules'));
    expect(await outputOf(node([...TSX, at('main.ts')], { cwd: at('.') }))).to.equal("true { text: '80' }\n");
  });
});

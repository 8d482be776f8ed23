import { Command, InvalidArgumentError, Option } from 'commander';
import { redact } from '../core/errors/redaction.js';
import { looksSecret, MASK } from '../core/errors/secrets.js';
import { readFileSync } from '../core/resources/file-system.js';
import type { CheckFlags } from './commands/check.js';
import type { CompileFlags } from './commands/compile.js';
import type { GraphFlags } from './commands/graph.js';
import type { IndexFlags } from './commands/index.js';
import type { RunFlags } from './commands/run.js';
import type { TypesFlags } from './commands/types.js';
import type { ApplicationFlags } from './examination/application.js';
import { EXIT } from './output/exit-codes.js';

const FILES = "bean files, globs, or modules with configuration classes ('./app.js#AppConfig')";

const FOOTER = `
Exit codes: 0, 1 where there are problems, 2 for a wrong command line.
'beanwire help COMMAND' shows a command's options. NO_COLOR turns colours off.`;

/** Gives the exit code. Each command's code is imported only if it runs. */
export async function runProgram(args: readonly string[]): Promise<number> {
  let exitCode: number = EXIT.fine;
  const ending = async (work: Promise<number>): Promise<void> => void (exitCode = await work);
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const program = new Command('beanwire')
    .description("Checks, runs and explains an application's beans.")
    .version(version)
    .exitOverride()
    .configureOutput({
      // It repeats the argument that it refuses, which may be a setting.
      outputError: (text, write) =>
        write(
          text.replace(/argument '(.*)' is/s, (whole, given: string) =>
            looksSecret(given) ? `argument '${MASK}' is` : redact(whole),
          ),
        ),
    })
    .showHelpAfterError('(Add --help for the options.)')
    .addHelpText(
      'after',
      examples('check beans.xml', 'run beans.xml --profile live', 'explain mailer beans.xml') + '\n' + FOOTER,
    );

  onApplication(program.command('check'), 'Reports every problem, without building an ordinary bean.')
    .addOption(formats('text', 'json', 'github'))
    .option('--no-load', "check structure and references only, and import none of the application's code")
    .addOption(projectOption())
    .option('--watch', 'check again whenever a file changes')
    .addHelpText(
      'after',
      examples(
        'check beans.xml --profile live --set db.url=postgres://db/shop',
        "check 'config/*.xml' --format github",
        'check --no-load src/main/resources/context.xml --classpath src/main/resources',
      ),
    )
    .action((files: string[], flags: CheckFlags) =>
      ending(
        flags.watch
          ? import('./watch.js').then(({ watch }) => watch(files, flags, args))
          : import('./commands/check.js').then(({ check }) => check(files, flags)),
      ),
    );

  onApplication(program.command('run'), 'Starts the beans, and shuts them down in order on a signal.')
    .option('--timings', 'list the slowest beans and the critical path')
    .option('--parallel', 'start each bean as soon as those that it needs are ready')
    .addHelpText('after', examples('run beans.xml --profile live', 'run beans.xml --timings'))
    .action((files: string[], flags: RunFlags) =>
      ending(import('./commands/run.js').then(({ run }) => run(files, flags))),
    );

  onApplication(program.command('list'), 'Lists the beans.')
    .addOption(formats('table', 'json'))
    .addHelpText('after', examples('list beans.xml', 'list beans.xml --format json'))
    .action((files: string[], flags: ApplicationFlags & { format: string }) =>
      ending(import('./commands/list.js').then(({ list }) => list(files, flags))),
    );

  onApplication(
    program.command('explain').argument('<name>', "a bean's name or alias"),
    'Tells where a bean and its values come from, and who needs it.',
  )
    .addOption(projectOption())
    .addHelpText('after', examples('explain mailer beans.xml --profile live'))
    .action((name: string, files: string[], flags: ApplicationFlags) =>
      ending(import('./commands/explain.js').then(({ explain }) => explain(name, files, flags))),
    );

  onApplication(program.command('graph'), 'Draws which bean needs which.')
    .addOption(formats('dot', 'mermaid', 'json', 'html'))
    .option('--out <file>', 'write to a file in place of standard output')
    .addHelpText(
      'after',
      examples('graph beans.xml --format html --out beans.html', 'graph beans.xml | dot -Tsvg > beans.svg'),
    )
    .action((files: string[], flags: GraphFlags) =>
      ending(import('./commands/graph.js').then(({ graph }) => graph(files, flags))),
    );

  onApplication(program.command('types'), 'Writes declarations that give getBean(name) its type.')
    .requiredOption('--out <file>', 'the declaration file', declarationFile)
    .addOption(projectOption())
    .option('--check', 'write nothing, and fail if the file is out of date')
    .addHelpText(
      'after',
      examples('types beans.xml --out src/beans.d.ts', 'types beans.xml --out src/beans.d.ts --check'),
    )
    .action((files: string[], flags: TypesFlags) =>
      ending(import('./commands/types.js').then(({ types }) => types(files, flags))),
    );

  onApplication(program.command('compile'), 'Writes a module that starts the beans without their files, for a bundler.')
    .requiredOption('--out <file>', 'the module, which gets a declaration file beside it', moduleFile)
    .option('--embed', 'put the property files into the module too')
    .addOption(projectOption())
    .addOption(new Option('--check', 'write nothing, and fail if the module is out of date').conflicts('watch'))
    .option('--watch', 'compile again whenever a file changes')
    .addHelpText(
      'after',
      examples(
        'compile beans.xml --out src/wiring.js',
        'compile beans.xml --boot --import tsx --out src/wiring.js --check',
      ),
    )
    .action((files: string[], flags: CompileFlags) =>
      ending(
        flags.watch
          ? import('./watch.js').then(({ watch }) => watch(files, flags, args))
          : import('./commands/compile.js').then(({ compile }) => compile(files, flags)),
      ),
    );

  program
    .command('index')
    .description('Records the types of the project and of the packages that it wires, in META-INF/beanwire.index.json.')
    .argument('[files...]', "bean files, globs or modules (default: the project's bean files)")
    .addOption(projectOption())
    .option('--out <folder>', "the classpath root that gets META-INF (default: the project's folder)")
    .addHelpText('after', examples('index', 'index beans.xml', 'index --project tsconfig.build.json --out dist'))
    .action((files: string[], flags: IndexFlags) =>
      ending(import('./commands/index.js').then(({ index }) => index(files, flags))),
    );

  await program.parseAsync(args, { from: 'user' });
  return exitCode;
}

function onApplication(command: Command, description: string): Command {
  return command
    .description(description)
    .argument('<files...>', FILES)
    .option('--profile <names>', 'active profiles, with commas between them (repeatable)', collect)
    .option('--set <key=value>', 'a property that wins over all others (repeatable)', collectPair)
    .option(
      '--classpath <folder>',
      "a classpath root (repeatable; default: the working directory, and the first file's package)",
      collect,
    )
    .addOption(
      new Option(
        '--boot',
        "as runApplication would: with application.* files and starters' auto-configuration",
      ).conflicts('load'),
    )
    .option('--strict', 'make a problem of every warning about the definitions or the settings')
    .option('--options <module>', "a module whose default export is the context's options")
    .option('--import <module>', "a module to import first, such as the loader 'tsx' (repeatable)", collect);
}

function projectOption(): Option {
  return new Option('--project <path>', 'a tsconfig.json, or its folder (default: that of the project, if it has one)');
}

function formats(first: string, ...others: string[]): Option {
  return new Option('--format <format>', 'of the output').choices([first, ...others]).default(first);
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  beanwire ${line}`).join('\n')}`;
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectPair(pair: string, earlier: [string, string][] = []): [string, string][] {
  const sign = pair.indexOf('=');
  if (sign < 1) throw new InvalidArgumentError('Write key=value.');
  return [...earlier, [pair.slice(0, sign), pair.slice(sign + 1)]];
}

function declarationFile(file: string): string {
  if (!/\.d\.[cm]?ts$/.test(file)) throw new InvalidArgumentError('Its name has to end in .d.ts.');
  return file;
}

function moduleFile(file: string): string {
  if (!/(?<!\.d)\.[cm]?[jt]s$/.test(file))
    throw new InvalidArgumentError('Its name has to end in .js, .mjs, .cjs or .ts.');
  return file;
}

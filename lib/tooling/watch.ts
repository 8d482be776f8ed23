import { watch as watchFiles } from 'chokidar';
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../core/errors/beans-error.js';
import { isFile } from '../core/resources/resource.js';
import { EXIT } from './output/exit-codes.js';
import { standardError } from './output/terminal.js';

/** An editor saves in several steps, and a compiler writes many files. */
const QUIET_MS = 100;
const MATTERS = /\.([cm]?[jt]sx?|xml|xsd|properties|ya?ml|json|ini|handlers|schemas|factories)$|[/\\.]env$/i;
const NEVER_WATCHED = new Set(['node_modules', '.git']);

export interface WatchFlags {
  readonly classpath?: string[];
  readonly format?: string;
  /** The command's own output, which does not count as a change. */
  readonly out?: string;
}

/** Runs a command whenever a file changes, until a signal comes. Each run has a process of its own, since Node imports a module only once. */
export async function watch(files: readonly string[], flags: WatchFlags, args: readonly string[]): Promise<number> {
  const folders = [
    ...files.map(folderAround),
    ...(flags.classpath ?? []).flatMap((list) => list.split(path.delimiter)),
  ];
  const roots = [...new Set(folders.map((folder) => path.resolve(folder)))];
  const named = new Set(files.map((file) => path.resolve(file)));
  const out = flags.out === undefined ? [] : [path.resolve(flags.out)];
  const outputs = [...out, ...out.map((file) => file.replace(/\.([cm]?)js$/, '.d.$1ts'))];
  const watcher = watchFiles(roots, {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    ignored: (file) => NEVER_WATCHED.has(path.basename(file)),
  });
  let running: ChildProcess | undefined;
  let pending: NodeJS.Timeout | undefined;

  const alsoWatch = (read: unknown): void => {
    const paths = (Array.isArray(read) ? read.map(String) : []).map((file) =>
      file.startsWith('file:') ? fileURLToPath(file) : file,
    );
    const fresh = paths.filter((file) => !named.has(file) && !file.includes('node_modules') && isFile(file));
    for (const file of fresh) named.add(file);
    watcher.add(fresh.filter((file) => !roots.some((root) => isInside(file, root))));
  };
  const runOnce = (): void => {
    running?.kill('SIGKILL');
    if (standardError.stream.isTTY && flags.format === 'text') console.clear();
    running = fork(
      process.argv[1] ?? '',
      args.filter((argument) => argument !== '--watch'),
    )
      .on('message', alsoWatch)
      .on('exit', (code) => {
        if (code !== null) standardError.line('Waiting for changes. Stop with Ctrl+C.');
      });
  };
  watcher.on('error', (error) => standardError.line(`Some files cannot be watched: ${messageOf(error)}`));
  watcher.once('ready', runOnce).on('all', (_event, file) => {
    if ((!MATTERS.test(file) && !named.has(file)) || outputs.includes(file)) return;
    clearTimeout(pending);
    pending = setTimeout(runOnce, QUIET_MS);
  });

  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  running?.kill('SIGKILL');
  return EXIT.fine;
}

/** The working directory stands for the project, unless the file lies elsewhere. */
function folderAround(file: string): string {
  const folder = path.resolve(path.dirname(file.replace(/[*?{].*/, 'x')));
  return isInside(folder, process.cwd()) ? process.cwd() : folder;
}

function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return !relative.startsWith('..') && !path.isAbsolute(relative);
}

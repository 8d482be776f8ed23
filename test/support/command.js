import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { REPOSITORY } from './fixtures.js';
import { node } from './processes.js';

export const COMMAND = path.join(REPOSITORY, 'dist/cli.js');

const environment = (variables) => ({ ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...variables });

/** Runs the command in a folder. Its arguments are a list, or text with spaces between them. */
export function beanwire(at, args, variables) {
  const options = { cwd: at(), env: environment(variables), maxBuffer: Infinity };
  return node([COMMAND, ...(Array.isArray(args) ? args : args.split(' '))], options);
}

/** Starts a program that goes on running. `shows` waits until its output has some more text. */
export function launch(at, args, program = process.execPath) {
  const child = spawn(program, args, { cwd: at(), env: environment({ TERM: 'xterm' }) });
  const running = { child, output: '', ended: once(child, 'close').then(([code, signal]) => code ?? signal) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (data) => {
      running.output += data;
      child.emit('output');
    });
  }
  let seen = 0;
  running.shows = async (text) => {
    while (!running.output.includes(text, seen)) {
      const isOver = await Promise.race([once(child, 'output').then(() => false), running.ended.then(() => true)]);
      if (isOver && !running.output.includes(text, seen))
        throw new Error(`It ended without '${text}':\n${running.output}`);
    }
    seen = running.output.indexOf(text, seen) + text.length;
  };
  return running;
}

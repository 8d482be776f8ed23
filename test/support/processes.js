import { execFile } from 'node:child_process';

/** Runs a program to its end. It never rejects: the exit code is part of the result. */
export function run(program, args, options = {}) {
  return new Promise((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export function node(args, options) {
  return run(process.execPath, args, options);
}

/** The output of a program that has to succeed. */
export async function outputOf(running) {
  const { code, stdout, stderr } = await running;
  if (code !== 0) throw new Error(`It ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

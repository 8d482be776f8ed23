import { CommanderError } from 'commander';
import { BeansError } from '../core/errors/beans-error.js';
import { EXIT } from './output/exit-codes.js';
import { runProgram } from './program.js';
import { standardError, standardOutput } from './output/terminal.js';

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.usage;
  if (error instanceof BeansError) standardError.report(error.message);
  else console.error(error);
  return EXIT.problems;
}

void runProgram(process.argv.slice(2))
  .catch(exitCodeOf)
  .then(async (code) => {
    await Promise.all([standardOutput.flushed(), standardError.flushed()]);
    // The application's modules may have left timers or sockets behind.
    process.exit(code);
  });

import { styleText } from 'node:util';
import { redact } from '../../core/errors/redaction.js';

type Style = Parameters<typeof styleText>[0];

/** Keeps users' text from steering the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** For a name or a value that has to stay on its line. */
export function oneLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}

/** One of the command's own two streams. */
export class Terminal {
  readonly #write: (text: string, done?: () => void) => unknown;

  constructor(readonly stream: NodeJS.WriteStream) {
    this.#write = stream.write.bind(stream);
    // A reader such as `head` may leave early.
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }

  write(text: string): void {
    this.#write(redact(text));
  }

  line(text = ''): void {
    this.write(`${text}\n`);
  }

  json(value: unknown): void {
    const redacted = (_: string, part: unknown): unknown => (typeof part === 'string' ? redact(part) : part);
    this.#write(`${JSON.stringify(value, redacted, 2)}\n`);
  }

  paint(style: Style, text: string): string {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : this.stream.isTTY && TERM !== 'dumb';
    return isWanted && !NO_COLOR ? styleText(style, text, { validateStream: false }) : text;
  }

  /** Prints problems as a `BeansError` lays them out, with their places and codes marked. */
  report(text: string, colour: Style = 'red'): void {
    const marked = printable(text)
      .replace(
        /^(\S.*?:\d+:\d+ )?(\[[a-z-]+\])/gm,
        (_, place: string | undefined, code: string) =>
          (place ? this.paint('bold', place) : '') + this.paint(colour, code),
      )
      .replace(/^( +\| \s*)\^$/gm, (_, gutter: string) => gutter + this.paint(colour, '^'));
    this.line(marked);
  }

  /** Columns as wide as their content. The first row is the heading. */
  table(rows: readonly (readonly string[])[]): void {
    const cells = rows.map((row) => row.map(oneLine));
    const widths = (cells[0] ?? []).map((_, column) =>
      cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
    );
    cells.forEach((row, index) => {
      const text = row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd();
      this.line(index === 0 ? this.paint('bold', text) : text);
    });
  }

  flushed(): Promise<void> {
    return new Promise((resolve) => this.#write('', () => resolve()));
  }
}

export const standardOutput = new Terminal(process.stdout);
export const standardError = new Terminal(process.stderr);

/** What the application's modules print as they load must not end up in a JSON document or a graph. */
export function divertApplicationOutput(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

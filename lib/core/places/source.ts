import path from 'node:path';

/** Where something was written. Lines and columns count from 1. */
export interface Source {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Turns offsets in a file into places. It needs only the length of each line, with its `\n`. */
export class SourceLines {
  #lineStarts: number[] | undefined;
  readonly #lengths: readonly number[];

  constructor(
    readonly file: string,
    lengths: readonly number[],
  ) {
    this.#lengths = lengths;
  }

  at(offset: number): Source {
    return new TextPosition(this, offset);
  }

  lineLengths(): readonly number[] {
    return this.#lengths;
  }

  /** For a line that the file does not have, this is the end of the file. */
  startOfLine(line: number): number {
    const starts = this.#starts();
    return starts[line - 1] ?? starts.at(-1) ?? 0;
  }

  lineOf(offset: number): number {
    const starts = this.#starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The start of each line, and then the end of the file. */
  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    let start = 0;
    for (const length of this.lineLengths()) starts.push((start += length));
    return (this.#lineStarts = starts);
  }
}

/** The decoded content of a file, whose lines end in `\n`. */
export class SourceText extends SourceLines {
  constructor(
    file: string,
    readonly text: string,
  ) {
    super(file, []);
  }

  override lineLengths(): readonly number[] {
    const { text } = this;
    const lengths: number[] = [];
    let start = 0;
    for (let end = text.indexOf('\n'); end !== -1; end = text.indexOf('\n', start)) {
      lengths.push(end + 1 - start);
      start = end + 1;
    }
    lengths.push(text.length - start);
    return lengths;
  }
}

/** Every value has a place and almost none is ever shown, so lines are counted only on demand. */
export class TextPosition implements Source {
  readonly #lines: SourceLines;
  readonly #offset: number;

  constructor(lines: SourceLines, offset: number) {
    this.#lines = lines;
    this.#offset = offset;
  }

  /** Nothing for a place in code, and for one in a document that is read without its file. */
  static textOf(source: Source): SourceText | undefined {
    return #lines in source && source.#lines instanceof SourceText ? source.#lines : undefined;
  }

  get file(): string {
    return this.#lines.file;
  }

  get line(): number {
    return this.#lines.lineOf(this.#offset);
  }

  get column(): number {
    return this.#offset - this.#lines.startOfLine(this.line) + 1;
  }

  toJSON(): Source {
    return { file: this.file, line: this.line, column: this.column };
  }
}

/** A path as the user would type it: relative where it lies under the working directory. */
export function displayPath(file: string): string {
  const relative = path.isAbsolute(file) ? path.relative(process.cwd(), file) : file;
  return relative.startsWith('..') ? file : relative || '.';
}

/** `config/beans.xml:14` */
export function displayPlace(source: Source | undefined): string {
  return source ? `${displayPath(source.file)}:${source.line}` : 'an unknown place';
}

/** `text (config/beans.xml:14)`, or the text alone where the place is unknown. */
export function withPlace(text: string, source: Source | undefined): string {
  return source ? `${text} (${displayPlace(source)})` : text;
}

export function placeKey({ file, line, column }: Source): string {
  return `${file}:${line}:${column}`;
}

/** The folder that relative names written at this place start from. */
export function folderOf(source: Source | undefined): string {
  return source ? path.dirname(path.resolve(source.file)) : process.cwd();
}

import path from 'node:path';

/** Where something was written. Lines and columns count from 1. */
export interface Source {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The decoded content of a file, whose lines end in `\n`. */
export class SourceText {
  #lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  at(offset: number): Source {
    return new TextPosition(this, offset);
  }

  startOfLine(line: number): number {
    return this.#starts()[line - 1] ?? this.text.length;
  }

  lineOf(offset: number): number {
    const starts = this.#starts();
    let low = 0;
    let high = starts.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    for (let end = this.text.indexOf('\n'); end !== -1; end = this.text.indexOf('\n', end + 1)) starts.push(end + 1);
    return (this.#lineStarts = starts);
  }
}

/** Every value has a place and almost none is ever shown, so lines are counted only on demand. */
export class TextPosition implements Source {
  readonly #text: SourceText;
  readonly #offset: number;

  constructor(text: SourceText, offset: number) {
    this.#text = text;
    this.#offset = offset;
  }

  static textOf(source: Source): SourceText | undefined {
    return #text in source ? source.#text : undefined;
  }

  get file(): string {
    return this.#text.file;
  }

  get line(): number {
    return this.#text.lineOf(this.#offset);
  }

  get column(): number {
    return this.#offset - this.#text.startOfLine(this.line) + 1;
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

import { errorOf, findingsOf } from '../../../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../../../core/errors/limits.js';
import type { Finding } from '../../../core/errors/problem.js';
import type { SourceText } from '../../../core/places/source.js';
import { readDoctype } from './doctype.js';
import { Entities } from './entities.js';
import { readStartTag, type StartTag } from './start-tag.js';
import { codePointName, matchAt, NAME, syntaxProblem } from './syntax-error.js';

export interface Markup {
  /** Every start tag in order, with its attributes decoded. */
  readonly tags: readonly StartTag[];
  /** The offsets of the root element. */
  readonly root: readonly [start: number, end: number];
  /** The offsets of the processing instructions inside it. */
  readonly instructions: readonly (readonly [start: number, end: number])[];
  readonly entities: Entities;
  readonly hasDoctype: boolean;
}

const END_TAG = new RegExp(String.raw`</(${NAME})[ \t\n]*>`, 'uy');
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const FORBIDDEN = /[\0-\x08\v\f\x0E-\x1F\uFFFE\uFFFF]/;
const MOST_PROBLEMS = 100;

/**
 * Closes the gaps that fast-xml-parser leaves: it refuses all that is not well-formed, with the place and
 * the cause, and reads attributes as the XML standard has them, each with its own place.
 */
export function scanMarkup(file: SourceText, limits: Limits): Markup {
  return new MarkupScanner(file, limits).scan();
}

class MarkupScanner {
  readonly #tags: StartTag[] = [];
  readonly #instructions: [number, number][] = [];
  readonly #open: StartTag[] = [];
  /** For each attribute name, the offset of the last tag that had it. */
  readonly #lastSeenIn = new Map<string, number>();
  readonly #findings: Finding[] = [];
  readonly #entities: Entities;
  #root: [number, number] | undefined;
  #hasDoctype = false;

  constructor(
    private readonly file: SourceText,
    private readonly limits: Limits,
  ) {
    this.#entities = new Entities(file, limits);
  }

  scan(): Markup {
    try {
      const root = this.#scanDocument();
      if (this.#findings.length === 0) {
        return {
          tags: this.#tags,
          root,
          instructions: this.#instructions,
          entities: this.#entities,
          hasDoctype: this.#hasDoctype,
        };
      }
    } catch (error) {
      const fatal = findingsOf(error);
      if (!fatal) throw error;
      this.#findings.push(...fatal);
    }
    throw errorOf(this.#findings);
  }

  #scanDocument(): [number, number] {
    const { text } = this.file;
    const forbidden = FORBIDDEN.exec(text);
    if (forbidden) {
      throw this.#fatal(
        forbidden.index,
        `XML does not allow the character ${codePointName(forbidden[0])}.`,
        'Remove it. Is this a text file?',
      );
    }
    for (let offset = 0; offset < text.length;) {
      const bracket = text.indexOf('<', offset);
      this.#characters(offset, bracket === -1 ? text.length : bracket);
      offset = bracket === -1 ? text.length : this.#markup(bracket);
    }
    const unclosed = this.#open.at(-1);
    if (unclosed) {
      throw this.#fatal(
        unclosed.offset,
        `The file ends before <${unclosed.name}> is closed.`,
        `Add </${unclosed.name}>. Was the file cut short?`,
      );
    }
    if (!this.#root)
      throw this.#fatal(0, 'The file has no element.', 'A bean file starts with <beans> and ends with </beans>.');
    return this.#root;
  }

  #characters(start: number, end: number): void {
    const text = this.file.text.slice(start, end);
    if (this.#open.length === 0) {
      const stray = text.search(/[^ \t\n]/);
      if (stray === -1) return;
      throw this.#fatal(
        start + stray,
        'There is text outside of the root element.',
        'Remove it, or make it a comment: <!-- ... -->',
      );
    }
    if (text.includes(']]>'))
      this.#note(start + text.indexOf(']]>'), "This ']]>' ends no CDATA section.", "Write ']]&gt;'.");
    if (text.includes('&')) this.#decode(text, start, false);
  }

  /** Gives the offset behind the markup that starts at `offset`. */
  #markup(offset: number): number {
    const { text } = this.file;
    const mark = text[offset + 1];
    if (mark === '/') return this.#endTag(offset);
    if (mark === '?') return this.#instruction(offset);
    if (mark !== '!') return this.#startTag(offset);
    if (text.startsWith('<!--', offset)) return this.#comment(offset);
    if (text.startsWith('<![CDATA[', offset) && this.#open.length > 0)
      return this.#behind(']]>', offset, 9, 'CDATA section');
    if (!text.startsWith('<!DOCTYPE', offset) || this.#root || this.#hasDoctype) {
      throw this.#fatal(offset, 'This markup is not allowed here.', "A comment starts with '<!--'.");
    }
    this.#hasDoctype = true;
    return readDoctype(this.file, offset, this.#entities);
  }

  #startTag(offset: number): number {
    const tag = readStartTag(this.file, offset);
    if (this.#open.length === 0 && this.#root) {
      throw this.#fatal(
        offset,
        `<${tag.name}> comes after the end of the root element.`,
        'A file has one root element: move this inside it.',
      );
    }
    if (this.#open.length >= this.limits.xmlDepth) {
      throw limitExceeded(this.limits, 'xmlDepth', 'The nesting of elements', this.file.at(offset));
    }
    for (const attribute of tag.attributes) {
      if (this.#lastSeenIn.get(attribute.name) === offset)
        this.#note(attribute.offset, `<${tag.name}> has the attribute '${attribute.name}' twice.`, 'Remove one.');
      this.#lastSeenIn.set(attribute.name, offset);
      if (/[&\n\t]/.test(attribute.value)) attribute.value = this.#decode(attribute.value, attribute.valueOffset, true);
    }
    this.#tags.push(tag);
    this.#root ??= [offset, tag.end];
    if (!tag.selfClosing) this.#open.push(tag);
    return tag.end;
  }

  #endTag(offset: number): number {
    const match = matchAt(END_TAG, this.file.text, offset);
    if (!match) throw this.#fatal(offset, 'This end tag is malformed.', 'An end tag has only a name: </bean>');
    const { 0: whole, 1: name } = match;
    const open = this.#open.pop();
    if (!open) throw this.#fatal(offset, `</${name}> closes no element.`, 'Remove it.');
    if (open.name !== name) {
      const message = `</${name}> does not close <${open.name}>, which is open since line ${this.file.lineOf(open.offset)}.`;
      throw this.#fatal(offset, message, `Write </${open.name}> first, or end that start tag with '/>'.`);
    }
    if (this.#root) this.#root[1] = offset + whole.length;
    return offset + whole.length;
  }

  #comment(offset: number): number {
    const end = this.#behind('-->', offset, 4, 'comment');
    const dashes = this.file.text.indexOf('--', offset + 4);
    if (dashes < end - 3)
      this.#note(dashes, "A comment cannot contain '--'.", 'Comments do not nest. Put a space between the dashes.');
    return end;
  }

  /** Blank lines before the XML declaration are an editor's doing, and mean nothing. */
  #instruction(offset: number): number {
    const { text } = this.file;
    const end = this.#behind('?>', offset, 2, 'processing instruction');
    if (/^<\?xml\s/i.test(text.slice(offset, offset + 6))) {
      if (text.slice(0, offset).trim() !== '')
        this.#note(offset, 'The XML declaration is not at the start of the file.', 'Move it to the first line.');
    }
    if (this.#open.length > 0) this.#instructions.push([offset, end]);
    return end;
  }

  #behind(closer: string, offset: number, openerLength: number, what: string): number {
    const end = this.file.text.indexOf(closer, offset + openerLength);
    if (end === -1) throw this.#fatal(offset, `This ${what} is never closed.`, `End it with '${closer}'.`);
    return end + closer.length;
  }

  /** A bad reference does not disturb the structure, so scanning goes on. */
  #decode(raw: string, offset: number, inAttribute: boolean): string {
    try {
      return this.#entities.decode(raw, offset, inAttribute);
    } catch (error) {
      const [finding] = findingsOf(error) ?? [];
      if (finding?.code !== 'xml-syntax' || this.#findings.length >= MOST_PROBLEMS) throw error;
      this.#findings.push(finding);
      return raw;
    }
  }

  #note(offset: number, message: string, hint: string): void {
    if (this.#findings.length >= MOST_PROBLEMS) throw this.#fatal(offset, message, hint);
    this.#findings.push(syntaxProblem(this.file, offset, message, hint));
  }

  #fatal(offset: number, message: string, hint: string): Error {
    return errorOf([syntaxProblem(this.file, offset, message, hint)]);
  }
}

import { errorOf, findingsOf } from '../../../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../../../core/errors/limits.js';
import type { Finding } from '../../../core/errors/problem.js';
import type { SourceText } from '../../../core/places/source.js';
import { Doctype } from './doctype.js';
import { Entities } from './entities.js';
import { readStartTag, type StartTag } from './start-tag.js';
import { codePointName, matchAt, NAME, syntaxProblem } from './syntax-error.js';

export interface Markup {
  /** Every start tag in order, with its attributes decoded. */
  readonly tags: readonly StartTag[];
  /** The offsets of the root element. */
  readonly root: readonly [start: number, end: number];
  /** What fast-xml-parser is not shown inside it, in order, each with what it gets in its place. */
  readonly omissions: readonly Omission[];
  readonly entities: Entities;
  readonly hasDoctype: boolean;
}

export type Omission = readonly [start: number, end: number, substitute: string];

/** Starts the substitute for a long text, and is followed by the omission's position and a semicolon. No document has this character. */
export const OMITTED_TEXT = '\0';

/** fast-xml-parser collects text one character at a time, which takes some 30 bytes for each. */
const LONGEST_PARSED = 256;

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
  readonly #omissions: Omission[] = [];
  readonly #open: StartTag[] = [];
  /** For each attribute name, the offset of the last tag that had it. */
  readonly #lastSeenIn = new Map<string, number>();
  readonly #findings: Finding[] = [];
  readonly #entities: Entities;
  #root: [number, number] | undefined;
  #doctype: Doctype | undefined;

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
          omissions: this.#omissions,
          entities: this.#entities,
          hasDoctype: this.#doctype !== undefined,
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
    if (text.length > LONGEST_PARSED) this.#omissions.push([start, end, `${OMITTED_TEXT}${this.#omissions.length};`]);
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
    if (!text.startsWith('<!DOCTYPE', offset) || this.#root || this.#doctype) {
      throw this.#fatal(offset, 'This markup is not allowed here.', "A comment starts with '<!--'.");
    }
    this.#doctype = new Doctype(this.file, this.#entities, this.limits);
    return this.#doctype.read(offset);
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
    if (this.#doctype) this.#applyDeclarations(tag, this.#doctype);
    if (tag.end - offset > LONGEST_PARSED)
      this.#omissions.push([offset, tag.end, `<${tag.name}${tag.selfClosing ? '/' : ''}>`]);
    this.#tags.push(tag);
    this.#root ??= [offset, tag.end];
    if (!tag.selfClosing) this.#open.push(tag);
    return tag.end;
  }

  #applyDeclarations(tag: StartTag, doctype: Doctype): void {
    for (const [name, { value, isToken, offset }] of doctype.attributes.get(tag.name) ?? []) {
      let attribute = tag.attributes.find((given) => given.name === name);
      if (!attribute && value !== undefined)
        tag.attributes.push(
          (attribute = {
            name,
            value: this.#decode(value, offset, true),
            offset,
            valueOffset: offset,
            valueEnd: offset,
          }),
        );
      if (attribute && isToken) attribute.value = attribute.value.trim().replace(/ +/g, ' ');
    }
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
    open.closeStart = offset;
    open.closeEnd = offset + whole.length;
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
    // fast-xml-parser would look for attributes in it.
    if (this.#open.length > 0) this.#omissions.push([offset, end, '<!-- -->']);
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

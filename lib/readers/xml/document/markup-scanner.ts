import { findingsOf } from '../../../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../../../core/errors/limits.js';
import type { Finding } from '../../../core/errors/problem.js';
import type { SourceText } from '../../../core/places/source.js';
import { BEANS } from '../namespace-uris.js';
import { Doctype } from './doctype.js';
import type { Element } from './element.js';
import { Entities } from './entities.js';
import { Outline } from './outline.js';
import { StartTagReader } from './start-tag.js';
import { codePointName, matchAt, NAME } from './syntax-error.js';
import { SyntaxProblems } from './syntax-problems.js';

export interface Markup {
  readonly outline: Outline;
  /** Those that the file declares, anywhere. */
  readonly namespaces: readonly string[];
  readonly hasDoctype: boolean;
  /** The elements without an end tag, the inner ones first. */
  readonly unclosed: readonly Element[];
  readonly findings: readonly Finding[];
}

const END_TAG = new RegExp(String.raw`</(${NAME})?[ \t\n]*(>)?`, 'uy');
const SPACE = /[ \t\n]*/y;
const NEXT_START_TAG = /<[^!?/]|$/g;
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const FORBIDDEN = /[\0-\x08\v\f\x0E-\x1F\uFFFE\uFFFF]/;

/**
 * Closes the gaps that fast-xml-parser leaves: it finds all that is not well-formed, with the place and
 * the cause, and reads attributes as the XML standard has them, each with its own place.
 * Unless it is `tolerant`, it stops at the first fault in the structure.
 */
export function scanMarkup(file: SourceText, limits: Limits, tolerant: boolean): Markup {
  return new MarkupScanner(file, limits, tolerant).scan();
}

class MarkupScanner {
  readonly #outline = new Outline();
  readonly #unclosed: Element[] = [];
  readonly #problems: SyntaxProblems;
  readonly #entities: Entities;
  readonly #tags: StartTagReader;
  /** The innermost element that is open. */
  #open: Element | undefined;
  #depth = 0;
  #hasRoot = false;
  /** The offset behind the element that was closed last. */
  #lastEnd = -1;

  constructor(
    private readonly file: SourceText,
    private readonly limits: Limits,
    private readonly tolerant: boolean,
  ) {
    this.#problems = new SyntaxProblems(file, tolerant);
    this.#entities = new Entities(file, limits);
    this.#tags = new StartTagReader(file, this.#entities, this.#problems);
  }

  scan(): Markup {
    const { findings } = this.#problems;
    try {
      this.#scanDocument();
    } catch (error) {
      const last = findingsOf(error);
      if (!last) throw error;
      findings.push(...last);
    }
    this.#closeUpTo(undefined, this.file.text.length);
    const { binding, doctype } = this.#tags;
    return {
      outline: this.#outline,
      namespaces: [...binding.namespaces],
      hasDoctype: doctype !== undefined,
      unclosed: this.#unclosed,
      findings: findings.length > 0 && !this.tolerant ? findings : [...findings, ...binding.findings],
    };
  }

  #scanDocument(): void {
    const { text } = this.file;
    const forbidden = FORBIDDEN.exec(text);
    if (forbidden) {
      const message = `XML does not allow the character ${codePointName(forbidden[0])}.`;
      this.#problems.addStructural(forbidden.index, message, 'Remove it. Is this a text file?');
    }
    for (let offset = 0; offset < text.length;) offset = this.#step(offset);
    const open = this.#open;
    if (open && !open.isDamaged) {
      const hint = `Add </${open.tagName}>. Was the file cut short?`;
      this.#problems.addStructural(open.start, `The file ends before <${open.tagName}> is closed.`, hint);
    }
    if (!this.#hasRoot)
      this.#problems.addStructural(
        0,
        'The file has no element.',
        'A bean file starts with <beans> and ends with </beans>.',
      );
  }

  /** Reads the text at `offset` and the markup that follows. This and the steps below give the offset behind them. */
  #step(offset: number): number {
    const { text } = this.file;
    SPACE.lastIndex = offset;
    SPACE.test(text);
    let bracket = SPACE.lastIndex;
    if (bracket < text.length && text[bracket] !== '<') bracket = this.#characters(offset, bracket);
    else if (bracket > offset && this.#open && !this.#isIndentation(offset, bracket))
      this.#outline.addText(text.slice(offset, bracket));
    if (bracket === text.length) return bracket;
    const mark = text[bracket + 1];
    if (mark === '/') return this.#endTag(bracket);
    if (mark === '?') return this.#instruction(bracket);
    return mark === '!' ? this.#declaration(bracket) : this.#startTag(bracket);
  }

  /** No element of the beans namespace holds both text and elements, so white space beside a child means nothing. */
  #isIndentation(start: number, end: number): boolean {
    if (this.#open?.namespaceURI !== BEANS) return false;
    const mark = this.file.text[end + 1];
    return start === this.#lastEnd || (mark !== '/' && mark !== '!' && mark !== '?');
  }

  #characters(start: number, firstVisible: number): number {
    const bracket = this.file.text.indexOf('<', firstVisible);
    const end = bracket === -1 ? this.file.text.length : bracket;
    if (!this.#open) {
      const hint = 'Remove it, or make it a comment: <!-- ... -->';
      this.#problems.addStructural(firstVisible, 'There is text outside of the root element.', hint);
      return end;
    }
    let text = this.file.text.slice(start, end);
    if (text.includes(']]>'))
      this.#problems.add(start + text.indexOf(']]>'), "This ']]>' ends no CDATA section.", "Write ']]&gt;'.");
    try {
      if (text.includes('&')) text = this.#entities.decode(text, start, false);
    } catch (error) {
      this.#problems.absorb(error, false);
    }
    this.#outline.addText(text);
    return end;
  }

  #startTag(offset: number): number {
    const element = this.#tags.read(offset, this.#open);
    if (!element) return offset + 1;
    if (!this.#open && this.#hasRoot) {
      const hint = 'A file has one root element: move this inside it.';
      this.#problems.addStructural(offset, `<${element.tagName}> comes after the end of the root element.`, hint);
      return this.file.text.length;
    }
    if (this.#depth >= this.limits.xmlDepth)
      throw limitExceeded(this.limits, 'xmlDepth', 'The nesting of elements', element.source);
    this.#hasRoot = true;
    const isEmpty = element.end !== 0;
    this.#outline.addStartTag(element, isEmpty);
    if (isEmpty) return (this.#lastEnd = element.end);
    this.#open = element;
    this.#depth++;
    return element.contentStart;
  }

  #endTag(offset: number): number {
    const { text } = this.file;
    const open = this.#open;
    const end = offset + (open?.tagName.length ?? 0) + '</>'.length;
    if (!open || text[end - 1] !== '>' || !text.startsWith(open.tagName, offset + 2))
      return this.#unusualEndTag(offset);
    this.#close(open, offset, end);
    return end;
  }

  #unusualEndTag(offset: number): number {
    const [whole = '</', name, bracket] = matchAt(END_TAG, this.file.text, offset) ?? [];
    const open = this.#open;
    let closed = open;
    while (closed && closed.tagName !== name) closed = closed.parent;
    if (name === undefined || bracket === undefined) {
      this.#problems.addStructural(offset, 'This end tag is malformed.', 'An end tag has only a name: </bean>');
    } else if (!open) {
      this.#problems.addStructural(offset, `</${name}> closes no element.`, 'Remove it.');
    } else if (open !== closed && !open.isDamaged) {
      const message = `</${name}> does not close <${open.tagName}>, which is open since line ${open.source.line}.`;
      this.#problems.addStructural(offset, message, `Write </${open.tagName}> first, or end that start tag with '/>'.`);
    }
    const end = offset + whole.length;
    if (closed) {
      this.#closeUpTo(closed, offset);
      this.#close(closed, offset, end);
    } else if (open) {
      // It may have been meant for this element, whose lack of an end tag is then no second problem.
      open.isDamaged = true;
    }
    return end;
  }

  #close(element: Element, contentEnd: number, end: number): void {
    element.contentEnd = contentEnd;
    element.end = this.#lastEnd = end;
    this.#outline.addEndTag(element);
    this.#open = element.parent;
    this.#depth--;
  }

  /** Ends the elements that are still open inside of another. */
  #closeUpTo(outer: Element | undefined, offset: number): void {
    for (let open = this.#open; open && open !== outer; open = this.#open) {
      open.isDamaged = true;
      this.#unclosed.push(open);
      this.#close(open, offset, offset);
    }
  }

  /** For markup that starts with `<!`. */
  #declaration(offset: number): number {
    const { text } = this.file;
    if (text.startsWith('<!--', offset)) return this.#comment(offset);
    if (text.startsWith('<![CDATA[', offset) && this.#open) {
      const end = this.#behind(']]>', offset, 9, 'CDATA section');
      if (end !== undefined) this.#outline.addCdata(text.slice(offset, end));
      return end ?? this.#nextBracket(offset);
    }
    if (text.startsWith('<!DOCTYPE', offset) && !this.#hasRoot && !this.#tags.doctype) return this.#doctype(offset);
    this.#problems.addStructural(offset, 'This markup is not allowed here.', "A comment starts with '<!--'.");
    return this.#nextBracket(offset);
  }

  #doctype(offset: number): number {
    const { text } = this.file;
    try {
      return (this.#tags.doctype = new Doctype(this.file, this.#entities, this.limits)).read(offset);
    } catch (error) {
      this.#problems.absorb(error, true);
      return matchAt(NEXT_START_TAG, text, offset)?.index ?? text.length;
    }
  }

  #comment(offset: number): number {
    const end = this.#behind('-->', offset, 4, 'comment');
    if (end === undefined) return this.#nextBracket(offset);
    const dashes = this.file.text.indexOf('--', offset + 4);
    if (dashes < end - 3)
      this.#problems.add(
        dashes,
        "A comment cannot contain '--'.",
        'Comments do not nest. Put a space between the dashes.',
      );
    return end;
  }

  /** Blank lines before the XML declaration are an editor's doing, and mean nothing. */
  #instruction(offset: number): number {
    const { text } = this.file;
    const end = this.#behind('?>', offset, 2, 'processing instruction');
    if (end === undefined) return this.#nextBracket(offset);
    if (/^<\?xml\s/i.test(text.slice(offset, offset + 6)) && text.slice(0, offset).trim() !== '')
      this.#problems.add(offset, 'The XML declaration is not at the start of the file.', 'Move it to the first line.');
    return end;
  }

  #behind(closer: string, offset: number, openerLength: number, what: string): number | undefined {
    const end = this.file.text.indexOf(closer, offset + openerLength);
    if (end !== -1) return end + closer.length;
    this.#problems.addStructural(offset, `This ${what} is never closed.`, `End it with '${closer}'.`);
    return undefined;
  }

  /** Where to go on behind markup that cannot be read. */
  #nextBracket(offset: number): number {
    const bracket = this.file.text.indexOf('<', offset + 1);
    return bracket === -1 ? this.file.text.length : bracket;
  }
}

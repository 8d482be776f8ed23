import type { QualifiedName } from './element.js';
import { NAME } from './syntax-error.js';

export interface Name extends QualifiedName {
  /** Empty where it has none. */
  readonly prefix: string;
  /** As an attribute, whether it declares a namespace. */
  readonly isDeclaration: boolean;
  /** The offset of the last tag that had an attribute of this name. */
  lastSeenIn: number;
}

// A pattern is compiled at its first use, and most files are spared the long one.
const ASCII_NAME = /^[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?$/;
const ANY_NAME = new RegExp(`^${NAME}$`, 'u');

/** A file has few names and repeats them often, so each is checked and split once. */
export class Names {
  readonly #known = new Map<string, Name>();

  /** Gives nothing for text that XML does not allow as a name. */
  find(text: string): Name | undefined {
    return this.#known.get(text) ?? (ASCII_NAME.test(text) || ANY_NAME.test(text) ? this.of(text) : undefined);
  }

  /** For text that is known to be a name. */
  of(name: string): Name {
    let known = this.#known.get(name);
    if (known) return known;
    const colon = name.indexOf(':');
    const prefix = colon === -1 ? '' : name.slice(0, colon);
    const isDeclaration = name === 'xmlns' || prefix === 'xmlns';
    this.#known.set(name, (known = { name, localName: name.slice(colon + 1), prefix, isDeclaration, lastSeenIn: -1 }));
    return known;
  }
}

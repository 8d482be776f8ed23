import type { Element } from './element.js';

export interface Serialized {
  readonly text: string;
  /** The element whose start tag ends on a line, or nothing for a line on which only end tags do. */
  readonly elementAt: (line: number) => Element | undefined;
}

export function escapeXml(text: string): string {
  return text.replace(/[<>&"\n\r\t]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * Writes a tree as plain XML for a validator: no DTD, no entities, and one tag to a line, so that a line
 * number in the validator's message leads back to an element, and from there to the user's own file.
 */
export function serialize(root: Element, resolve = (text: string): string => text): Serialized {
  const lines: (Element | undefined)[] = [undefined];
  const write = (element: Element, inherited: ReadonlyMap<string, string> | undefined): string => {
    const prefix = element.tagName.slice(0, Math.max(0, element.tagName.indexOf(':')));
    const prefixes = new Map(element.prefixes).set(prefix, element.namespaceURI);
    if (!prefixes.has('')) prefixes.set('', '');
    const declarations = [...prefixes]
      .filter(([name, uri]) => name !== 'xml' && inherited?.get(name) !== uri)
      .map(([name, uri]) => ` xmlns${name && ':'}${name}="${escapeXml(uri)}"`);
    const attributes = element.attributes.map(({ name, value }) => ` ${name}="${escapeXml(resolve(value))}"`);
    lines.push(element);
    const content = element.content.map((node) =>
      typeof node === 'string' ? escapeXml(resolve(node)) : write(node, prefixes),
    );
    lines.push(element);
    return `<${element.tagName}${declarations.join('')}${attributes.join('')}\n>${content.join('')}</${element.tagName}\n>`;
  };
  const text = write(root, undefined);
  return { text, elementAt: (line) => lines[line - 1] };
}

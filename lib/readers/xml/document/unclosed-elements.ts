import type { Element } from './element.js';

/**
 * An element whose end tag is not typed yet has taken in all that follows it. The indentation tells what was meant:
 * from the first child that is not indented further than the element, its content belongs to its parent.
 */
export function endByIndentation(element: Element): void {
  const { parent, content } = element;
  const first = element.children.find(({ source }) => source.column <= element.source.column);
  if (!parent || !first) return;
  const moved = content.slice(content.indexOf(first));
  element.setContent(content.slice(0, -moved.length));
  element.contentEnd = element.end = first.start;
  for (const node of moved) if (typeof node !== 'string') node.parent = parent;
  parent.setContent(parent.content.flatMap((node) => (node === element ? [node, ...moved] : node)));
}

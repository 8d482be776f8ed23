import { part, shape } from './elements.js';
import { LABEL_PADDING, labelOf } from './labels.js';
import type { Box, Drawing } from './layout/geometry.js';
import type { Bean, Link } from './network.js';

/** With more lines than this, and more lines than boxes, they are drawn faintly enough to leave the boxes clear. */
const MANY_LINES = 150;

/** The boxes and lines on the canvas. */
export class Diagram {
  readonly #scene = part('scene', SVGGElement);
  readonly #beans = new Map<Bean, { group: SVGGElement; box: Box }>();
  readonly #lines = new Map<Link, SVGPathElement>();
  readonly #onSelect: (bean: Bean) => void;
  #drawing: Drawing | undefined;

  constructor(onSelect: (bean: Bean) => void) {
    this.#onSelect = onSelect;
  }

  draw(drawing: Drawing): void {
    if (drawing === this.#drawing) return;
    this.#drawing = drawing;
    this.#beans.clear();
    this.#lines.clear();
    this.#scene.replaceChildren();
    for (const { x, y, boxes, routes } of drawing.pieces) {
      const lines = shape('g');
      for (const [link, d] of routes) {
        this.#lines.set(link, lines.appendChild(shape('path', { class: `line ${link.kind}`, d })));
      }
      const piece = shape('g', { transform: `translate(${x} ${y})` });
      piece.append(lines);
      for (const [bean, box] of boxes) {
        const group = piece.appendChild(this.#groupFor(bean, box));
        this.#beans.set(bean, { group, box: { ...box, x: x + box.x, y: y + box.y } });
      }
      this.#scene.append(piece);
    }
    this.#scene.classList.toggle('crowded', this.#lines.size > Math.max(MANY_LINES, this.#beans.size));
  }

  boxOf(bean: Bean): Box | undefined {
    return this.#beans.get(bean)?.box;
  }

  /** Marks a bean and its neighbours. `others` is what becomes of the rest. */
  highlight(selected: Bean | undefined, others: 'fade' | 'keep'): void {
    const links = new Set(selected ? [...selected.needs, ...selected.neededBy] : []);
    const near = new Set([...links].flatMap(({ from, to }) => [from, to]));
    for (const [bean, { group }] of this.#beans) {
      group.classList.toggle('selected', bean === selected);
      group.classList.toggle('near', bean !== selected && near.has(bean));
    }
    for (const [link, line] of this.#lines) {
      // The last line is drawn on top.
      if (line.classList.toggle('near', links.has(link))) line.parentNode?.append(line);
    }
    this.#scene.classList.toggle('faded', others === 'fade');
  }

  #groupFor(bean: Bean, { x, y, width, height }: Box): SVGGElement {
    const { name, traits } = labelOf(bean);
    const box = shape('rect', { class: 'box', width, height, rx: 6 });
    box.classList.toggle('scoped', bean.scope !== 'singleton');
    box.classList.toggle('lazy', bean.lazy);
    box.classList.toggle('abstract', bean.abstract);
    const baseline = height / 2 + 4.5;
    const group = shape('g', { class: 'bean', transform: `translate(${x} ${y})` });
    group.append(
      shape('title', {}, bean.name),
      box,
      shape('text', { class: 'name', x: LABEL_PADDING, y: baseline }, name),
    );
    if (traits) group.append(shape('text', { class: 'traits', x: width - LABEL_PADDING, y: baseline }, traits));
    group.addEventListener('click', () => this.#onSelect(bean));
    return group;
  }
}

import { Details } from './details.js';
import { Diagram } from './diagram.js';
import { part } from './elements.js';
import { arrangeNeighbourhood, arrangeWhole } from './layout/arrange.js';
import type { Drawing } from './layout/geometry.js';
import { neighbourhood, type Bean, type Network } from './network.js';
import { Viewport } from './viewport.js';
import { counted } from './wording.js';

/** Knows which bean is selected, and whether the whole graph or that bean's neighbourhood is shown. */
export class Explorer {
  readonly #viewport = new Viewport();
  readonly #diagram = new Diagram((bean) => this.select(bean));
  readonly #details = new Details(
    (bean) => this.select(bean),
    () => this.deselect(),
  );
  readonly #bar = part('focus', HTMLElement);
  readonly #network: Network;
  readonly #whole: Drawing;
  #shown: Drawing;
  #selected: Bean | undefined;
  #steps = 1;

  constructor(network: Network) {
    this.#network = network;
    this.#whole = this.#shown = arrangeWhole(network);
    this.showWhole();
  }

  select(bean: Bean): void {
    this.#selected = bean;
    // The panel takes room from the canvas, so it opens before anything is measured.
    this.#details.show(bean);
    if (!this.#viewport.canShowLegibly(this.#whole)) this.#showNeighbourhood(bean, 1);
    else if (this.#shown === this.#whole && this.#viewport.showsLegibly(this.#whole))
      this.#diagram.highlight(bean, 'fade');
    else this.showWhole();
  }

  deselect(): void {
    if (!this.#selected) return;
    this.#selected = undefined;
    this.#details.hide();
    this.showWhole();
  }

  showWhole(): void {
    this.#shown = this.#whole;
    this.#bar.hidden = true;
    this.#diagram.draw(this.#whole);
    this.#diagram.highlight(this.#selected, this.#selected ? 'fade' : 'keep');
    this.fit();
  }

  widenBy(steps: number): void {
    if (this.#selected) this.#showNeighbourhood(this.#selected, this.#steps + steps);
  }

  zoomBy(factor: number): void {
    this.#viewport.zoomBy(factor);
  }

  fit(): void {
    this.#viewport.fit(this.#shown);
  }

  #showNeighbourhood(bean: Bean, steps: number): void {
    const near = neighbourhood(bean, steps);
    this.#steps = steps;
    this.#shown = arrangeNeighbourhood(near, steps);
    this.#diagram.draw(this.#shown);
    this.#diagram.highlight(bean, 'keep');

    const reach = part('reach', HTMLElement);
    const share = `${near.beans.length.toLocaleString('en')} of ${counted(this.#network.beans.length, 'bean')}`;
    reach.textContent = `${share}, within ${counted(steps, 'step')}`;
    part('narrower', HTMLButtonElement).disabled = steps === 1;
    part('wider', HTMLButtonElement).disabled = neighbourhood(bean, steps + 1).links.length === near.links.length;
    this.#bar.hidden = false;
    if (!this.#viewport.canShowLegibly(this.#shown)) reach.textContent += '. Drag to see the rest.';

    const box = this.#diagram.boxOf(bean);
    if (box) this.#viewport.frame(this.#shown, box);
  }
}

import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from 'd3-zoom';
import { part } from './elements.js';
import { middleOf, type Box, type Size } from './layout/geometry.js';

/** At this scale a name is 11 pixels high. */
const LEGIBLE = 0.85;
/** Below this scale text is a smudge, and slow to paint. */
const SMUDGED = 0.25;
const LARGEST_FIT = 1.15;
const LARGEST = 3;
const MARGIN = 28;

/** Which part of a drawing is in view, and how large. */
export class Viewport {
  readonly #canvas = part('canvas', SVGSVGElement);
  readonly #selection = select(this.#canvas);
  readonly #zoom = zoom<SVGSVGElement, unknown>();

  constructor() {
    const scene = part('scene', SVGGElement);
    this.#zoom
      // By default, a click is lost if the mouse moves at all.
      .clickDistance(4)
      .extent(() => [
        [0, 0],
        [this.#canvas.clientWidth, this.#canvas.clientHeight],
      ])
      .on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        scene.setAttribute('transform', transform.toString());
        scene.classList.toggle('distant', transform.k < SMUDGED);
      });
    this.#selection.call(this.#zoom).on('dblclick.zoom', null);
  }

  zoomBy(factor: number): void {
    this.#zoom.scaleBy(this.#selection, factor);
  }

  canShowLegibly(drawing: Size): boolean {
    return this.#scaleToFit(drawing) >= LEGIBLE;
  }

  /** Whether all of a drawing is in view now, and can be read. */
  showsLegibly({ width, height }: Size): boolean {
    const { x, y, k } = zoomTransform(this.#canvas);
    const { clientWidth, clientHeight } = this.#canvas;
    return k >= LEGIBLE && x >= 0 && y >= 0 && x + width * k <= clientWidth && y + height * k <= clientHeight;
  }

  fit(drawing: Size): void {
    this.#show(drawing, this.#scaleToFit(drawing), { ...drawing, x: 0, y: 0 });
  }

  /** Shows as much around a box as can be read. */
  frame(drawing: Size, box: Box): void {
    this.#show(drawing, Math.max(LEGIBLE, this.#scaleToFit(drawing)), box);
  }

  #show(drawing: Size, scale: number, box: Box): void {
    const offset = (view: number, length: number, middle: number): number => {
      const spare = view - length * scale;
      if (spare >= 2 * MARGIN) return spare / 2;
      return Math.min(MARGIN, Math.max(spare - MARGIN, view / 2 - middle * scale));
    };
    const x = offset(this.#canvas.clientWidth, drawing.width, middleOf(box).x);
    const y = offset(this.#canvas.clientHeight, drawing.height, middleOf(box).y);
    this.#zoom.scaleExtent([this.#scaleToFit(drawing) / 2, LARGEST]);
    this.#zoom.transform(this.#selection, zoomIdentity.translate(x, y).scale(scale));
  }

  #scaleToFit({ width, height }: Size): number {
    const room = (view: number): number => Math.max(1, view - 2 * MARGIN);
    return Math.min(LARGEST_FIT, room(this.#canvas.clientWidth) / width, room(this.#canvas.clientHeight) / height);
  }
}

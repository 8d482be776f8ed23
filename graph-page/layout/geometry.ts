import { labelOf } from '../labels.js';
import type { Bean, Link } from '../network.js';

export const BOX_HEIGHT = 30;
export const ROW_GAP = 12;
export const LAYER_GAP = 60;
/** Of a drawing that fills a usual window. */
export const ASPECT = 1.7;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Placed by its top left corner. */
export interface Box extends Point, Size {}

/** A connected network, laid out from an origin of its own. */
export interface Piece extends Size {
  readonly boxes: ReadonlyMap<Bean, Box>;
  /** SVG path data. */
  readonly routes: ReadonlyMap<Link, string>;
}

export interface Drawing extends Size {
  readonly pieces: readonly (Piece & Point)[];
}

/** Beans from left to right, and in each layer from top to bottom. */
export type Layers = readonly (readonly Bean[])[];

/** The boxes of a column share one width, so that no line has to pass a wider box to reach a narrow one. */
export function columnWidth(beans: readonly Bean[]): number {
  return beans.reduce((widest, bean) => Math.max(widest, labelOf(bean).width), 0);
}

export function middleOf(box: Box): Point {
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

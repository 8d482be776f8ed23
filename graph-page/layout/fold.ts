import type { Bean, Link } from '../network.js';
import {
  ASPECT,
  BOX_HEIGHT,
  columnWidth,
  LAYER_GAP,
  middleOf,
  ROW_GAP,
  type Box,
  type Layers,
  type Piece,
  type Size,
} from './geometry.js';
import { curve, elbow, routeAll } from './routes.js';
import { shelve, shelveWithin } from './shelves.js';

const ROW = BOX_HEIGHT + ROW_GAP;
const GUTTER = 36;
const FEWEST_ROWS = 16;
/** Fewer layers than this are left in one band, where all arrows point the same way. */
const MANY_LAYERS = 12;

interface Block extends Size {
  readonly boxes: ReadonlyMap<Bean, Box>;
}

/** Breaks tall layers into columns, and a long run of layers into bands. Lines may then pass behind boxes. */
export function fold(layers: Layers, links: readonly Link[]): Piece {
  const area = layers.reduce((sum, layer) => sum + layer.length * (columnWidth(layer) + GUTTER) * ROW, 0);
  const rows = Math.max(FEWEST_ROWS, 2 * Math.ceil(Math.sqrt(area / ASPECT) / ROW / 2));
  const blocks = layers.map((layer) => blockOf(layer, rows));
  const gap = { x: LAYER_GAP, y: ROW };
  const { items, width, height } =
    layers.length < MANY_LAYERS ? shelveWithin(Number.MAX_VALUE, blocks, gap, 'middle') : shelve(blocks, gap, 'middle');

  const boxes = new Map<Bean, Box>();
  const homes = new Map<Bean, Block & Box>();
  for (const item of items) {
    // Every other band runs back, so that a layer is never far from the next.
    const block = item.row % 2 === 0 ? item : { ...item, x: width - item.x - item.width };
    for (const [bean, box] of block.boxes) {
      boxes.set(bean, { ...box, x: block.x + box.x, y: block.y + box.y });
      homes.set(bean, block);
    }
  }
  // The lines of a hub keep to the aisle and the gutters. Behind the boxes, they would seem to join one to the next.
  const isOnAisle = (hub: Box, other: Bean): boolean => {
    const home = homes.get(other);
    if (!home || home.boxes.size <= rows || middleOf(home).y !== middleOf(hub).y) return false;
    return Math.abs(middleOf(home).x - middleOf(hub).x) - (home.width + hub.width) / 2 < 2 * LAYER_GAP;
  };
  const gutterOf = (box: Box, hub: Box): number => (box.x < hub.x ? box.x + box.width + 22 : box.x - 22);
  const routes = routeAll(links, boxes, (link, from, to) => {
    if (isOnAisle(to, link.from)) return elbow(from, to, gutterOf(from, to));
    if (isOnAisle(from, link.to)) return elbow(from, to, gutterOf(to, from));
    return curve(from, to);
  });
  return { width, height, boxes, routes };
}

/** A layer of several columns has an empty row, the aisle, across its middle. */
function blockOf(layer: readonly Bean[], mostRows: number): Block {
  const count = Math.ceil(layer.length / mostRows);
  const rows = count === 1 ? layer.length : 2 * Math.ceil(layer.length / count / 2);
  const boxes = new Map<Bean, Box>();
  let x = 0;
  for (let first = 0; first < layer.length; first += rows) {
    const column = layer.slice(first, first + rows);
    const width = columnWidth(column);
    const above = Math.floor((rows - column.length) / 2);
    for (const [index, bean] of column.entries()) {
      const row = above + index;
      boxes.set(bean, { x, y: (count > 1 && row >= rows / 2 ? row + 1 : row) * ROW, width, height: BOX_HEIGHT });
    }
    x += width + GUTTER;
  }
  return { boxes, width: x - GUTTER, height: (count > 1 ? rows + 1 : rows) * ROW - ROW_GAP };
}

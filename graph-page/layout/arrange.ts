import { componentsOf, type Bean, type Network } from '../network.js';
import { layOutWithDagre } from './dagre-layout.js';
import { fold } from './fold.js';
import { ASPECT, BOX_HEIGHT, columnWidth, ROW_GAP, type Drawing, type Piece, type Size } from './geometry.js';
import { plainLayers } from './plain-layers.js';
import { shelve, shelveWithin } from './shelves.js';

// Dagre makes a node of each layer that a link spans, and its time grows faster than its nodes do. Within these
// bounds it takes a few seconds at most, and its recursion stays shallow.
const MOST_BEANS = 700;
const MOST_LINKS = 1500;
const MOST_WORK = 9000;
const WORK_TO_START = 15;

/** Dagre's own drawing is kept up to this size, and folded beyond it. */
const ROOM = { width: 3200, height: 2400 };
/** The nearest neighbours should be in view together, and their lines stay clear when they are folded. */
const NEAREST_ROOM = { ...ROOM, height: 900 };

const PIECE_GAP = { x: 96, y: 48 };
const CELL_GAP = { x: 16, y: ROW_GAP };

export function arrangeWhole(network: Network): Drawing {
  const components = componentsOf(network);
  const budget = { work: MOST_WORK };
  const pieces = components.filter(({ links }) => links.length > 0).map((each) => pieceOf(each, ROOM, budget));
  const joined = shelve(
    pieces.sort((a, b) => b.height - a.height),
    PIECE_GAP,
    'top',
  );

  const loners = components.flatMap(({ beans, links }) => (links.length > 0 ? [] : beans));
  if (loners.length === 0) return { ...joined, pieces: joined.items };
  const grid = gridOf(loners, joined);
  const y = pieces.length > 0 ? joined.height + PIECE_GAP.y : 0;
  return {
    width: Math.max(joined.width, grid.width),
    height: y + grid.height,
    pieces: [...joined.items, { ...grid, x: 0, y }],
  };
}

export function arrangeNeighbourhood(network: Network, steps: number): Drawing {
  const piece = pieceOf(network, steps === 1 ? NEAREST_ROOM : ROOM, { work: MOST_WORK });
  return { width: piece.width, height: piece.height, pieces: [{ ...piece, x: 0, y: 0 }] };
}

function pieceOf(network: Network, room: Size, budget: { work: number }): Piece {
  const plain = plainLayers(network);
  const work = WORK_TO_START + network.beans.length + plain.length;
  const isTooLarge = network.beans.length > MOST_BEANS || network.links.length > MOST_LINKS || work > budget.work;
  if (isTooLarge) return fold(plain.layers, network.links);
  budget.work -= work;
  const { piece, layers } = layOutWithDagre(network);
  return piece.width <= room.width && piece.height <= room.height ? piece : fold(layers, network.links);
}

/** The beans without links, to go under the rest. */
function gridOf(beans: readonly Bean[], above: Size): Piece {
  const cell = { width: columnWidth(beans), height: BOX_HEIGHT };
  const area = beans.length * (cell.width + CELL_GAP.x) * (cell.height + CELL_GAP.y) + above.width * above.height;
  const room = Math.max(above.width, Math.sqrt(area * ASPECT));
  const { items, width, height } = shelveWithin(
    room,
    beans.map((bean) => ({ ...cell, bean })),
    CELL_GAP,
    'top',
  );
  return { width, height, boxes: new Map(items.map((item) => [item.bean, item])), routes: new Map() };
}

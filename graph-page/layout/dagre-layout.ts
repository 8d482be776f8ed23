import { Graph, layout, type GraphLabel } from '@dagrejs/dagre';
import { labelOf } from '../labels.js';
import type { Bean, Link, Network } from '../network.js';
import {
  BOX_HEIGHT,
  columnWidth,
  LAYER_GAP,
  ROW_GAP,
  type Box,
  type Layers,
  type Piece,
  type Point,
} from './geometry.js';
import { curve, routeAll } from './routes.js';

/** The default ranker makes shorter lines, but is very slow on a dense graph. */
const MOST_LINKS_FOR_SIMPLEX = 300;

/** Dagre writes its results into the objects that it is given. It places a box by its middle. */
export function layOutWithDagre({ beans, links }: Network): { piece: Piece; layers: Layers } {
  const ranker = links.length > MOST_LINKS_FOR_SIMPLEX ? 'tight-tree' : 'network-simplex';
  const whole = {
    rankdir: 'LR',
    ranker,
    nodesep: ROW_GAP,
    edgesep: 10,
    ranksep: LAYER_GAP,
    width: 0,
    height: 0,
  } as const;
  const graph = new Graph<GraphLabel, Box, { points: Point[] }>().setGraph(whole);
  // Dagre keys plain objects by id, which a bean named `__proto__` would break.
  const ids = new Map(beans.map((bean, index) => [bean, `n${index}`]));
  const idOf = (bean: Bean): string => ids.get(bean) ?? '';
  const nodes = beans.map((bean) => ({ bean, x: 0, y: 0, width: labelOf(bean).width, height: BOX_HEIGHT }));
  const edges = new Map<Link, { points: Point[] }>(links.map((link) => [link, { points: [] }]));
  for (const node of nodes) graph.setNode(idOf(node.bean), node);
  for (const [{ from, to }, edge] of edges) if (from !== to) graph.setEdge(idOf(from), idOf(to), edge);
  layout(graph);

  const columns = new Map<number, Bean[]>();
  for (const { bean, x } of nodes.sort((a, b) => a.x - b.x || a.y - b.y)) {
    const column = columns.get(x) ?? [];
    column.push(bean);
    columns.set(x, column);
  }
  const widths = new Map([...columns].map(([x, column]) => [x, columnWidth(column)]));
  const inColumn = ({ x, y }: Point, height: number): Box => {
    const width = widths.get(x) ?? 0;
    return { x: x - width / 2, y: y - height / 2, width, height };
  };
  const boxes = new Map(nodes.map((node) => [node.bean, inColumn(node, BOX_HEIGHT)]));
  const routes = routeAll(links, boxes, (link, from, to) => {
    // An edge has a point in each column that it crosses, where room is kept for it, and others in the gaps.
    const crossings = edges
      .get(link)
      ?.points.slice(1, -1)
      .filter(({ x }) => widths.has(x));
    return curve(
      from,
      to,
      crossings?.map((point) => inColumn(point, 0)),
    );
  });
  return { piece: { width: whole.width, height: whole.height, boxes, routes }, layers: [...columns.values()] };
}

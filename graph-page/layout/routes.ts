import type { Bean, Link } from '../network.js';
import { middleOf, type Box, type Point } from './geometry.js';

// A line that runs leftwards is drawn lower, so that the two lines of a cycle do not cover each other.
const RETURN_OFFSET = 9;
const CORNER = 6;

export function routeAll(
  links: readonly Link[],
  boxes: ReadonlyMap<Bean, Box>,
  route: (link: Link, from: Box, to: Box) => string,
): Map<Link, string> {
  const routes = new Map<Link, string>();
  for (const link of links) {
    const from = boxes.get(link.from);
    const to = boxes.get(link.to);
    if (from && to) routes.set(link, from.x === to.x ? loop(from, to) : route(link, from, to));
  }
  return routes;
}

/** From side to side of two boxes, running level through each of the `lanes` between them. */
export function curve(from: Box, to: Box, lanes: readonly Box[] = []): string {
  const isForward = from.x < to.x;
  let [at] = ports(from, to);
  let path = `M${at.x} ${at.y}`;
  const bendTo = (next: Point): void => {
    const half = (at.x + next.x) / 2;
    path += `C${half} ${at.y} ${half} ${next.y} ${next.x} ${next.y}`;
  };
  for (const { x, y, width } of lanes) {
    bendTo({ x: isForward ? x : x + width, y });
    at = { x: isForward ? x + width : x, y };
    path += `H${at.x}`;
  }
  const [, end] = ports(from, to);
  // The arrowhead needs a level stretch to sit on.
  bendTo({ x: end.x + (isForward ? -8 : 8), y: end.y });
  return `${path}H${end.x}`;
}

/** Level, upright at `x`, and level again. */
export function elbow(from: Box, to: Box, x: number): string {
  const [start, end] = ports(from, to);
  const across = Math.sign(end.x - start.x) * CORNER;
  const down = Math.sign(end.y - start.y) * CORNER;
  const first = `H${x - across}Q${x} ${start.y} ${x} ${start.y + down}`;
  return `M${start.x} ${start.y}${first}V${end.y - down}Q${x} ${end.y} ${x + across} ${end.y}H${end.x}`;
}

function ports(from: Box, to: Box): [Point, Point] {
  const isForward = from.x < to.x;
  const offset = isForward ? 0 : RETURN_OFFSET;
  return [
    { x: isForward ? from.x + from.width : from.x, y: middleOf(from).y + offset },
    { x: isForward ? to.x : to.x + to.width, y: middleOf(to).y + offset },
  ];
}

/** Within one column, or from a bean to itself. */
function loop(from: Box, to: Box): string {
  const start = { x: from.x + from.width, y: middleOf(from).y - RETURN_OFFSET };
  const end = { x: to.x + to.width, y: middleOf(to).y + RETURN_OFFSET };
  return `M${start.x} ${start.y}C${start.x + 28} ${start.y} ${end.x + 28} ${end.y} ${end.x} ${end.y}`;
}

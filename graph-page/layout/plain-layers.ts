import type { Bean, Network } from '../network.js';
import type { Layers } from './geometry.js';

/**
 * Puts each bean to the left of all that it needs, in linear time and with no thought for crossings.
 * `length` is the number of layers that the links span in all.
 */
export function plainLayers({ beans, links }: Network): { layers: Layers; length: number } {
  const needed = new Map(beans.map((bean): [Bean, Bean[]] => [bean, []]));
  for (const { from, to } of links) needed.get(from)?.push(to);

  // The stack is explicit for the sake of long chains. A bean under way is at -1, so a cycle adds nothing.
  const heights = new Map<Bean, number>();
  const heightOf = (bean: Bean): number => heights.get(bean) ?? -1;
  const stack = beans.toReversed().map((bean) => ({ bean, isEntered: false }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { bean, isEntered } = top;
    const others = needed.get(bean) ?? [];
    if (isEntered) {
      heights.set(bean, 1 + others.reduce((highest, other) => Math.max(highest, heightOf(other)), -1));
    } else if (!heights.has(bean)) {
      heights.set(bean, -1);
      stack.push({ bean, isEntered: true });
      for (const other of others) stack.push({ bean: other, isEntered: false });
    }
  }

  const layers: Bean[][] = [];
  for (const [bean, height] of heights) (layers[height] ??= []).push(bean);
  const length = links.reduce((sum, { from, to }) => sum + Math.abs(heightOf(from) - heightOf(to)), 0);
  return { layers: layers.reverse(), length };
}

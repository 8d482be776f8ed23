import { ASPECT, type Point, type Size } from './geometry.js';

export interface Shelved<T> extends Size {
  readonly items: readonly (T & Point & { readonly row: number })[];
}

/** Sets things in rows, in their order, so that together they are about the shape of a window. */
export function shelve<T extends Size>(things: readonly T[], gap: Point, align: 'top' | 'middle'): Shelved<T> {
  const area = things.reduce((sum, { width, height }) => sum + (width + gap.x) * (height + gap.y), 0);
  const widest = things.reduce((most, { width }) => Math.max(most, width), 0);
  const total = things.reduce((sum, { width }) => sum + width + gap.x, 0);
  const rooms = [1, 1.25, 1.5, 2].map((slack) => Math.max(widest, slack * Math.sqrt(area * ASPECT)));
  const extent = ({ width, height }: Size): number => Math.max(width, height * ASPECT);
  // Things that fill a row badly take more room than their area says, so several widths are tried.
  return [...rooms, total]
    .map((room) => shelveWithin(room, things, gap, align))
    .reduce((best, next) => (extent(next) < extent(best) ? next : best));
}

export function shelveWithin<T extends Size>(
  room: number,
  things: readonly T[],
  gap: Point,
  align: 'top' | 'middle',
): Shelved<T> {
  const rows: (T & { x: number })[][] = [];
  let x = Infinity;
  let width = 0;
  for (const thing of things) {
    if (x > 0 && x + thing.width > room) {
      rows.push([]);
      x = 0;
    }
    rows.at(-1)?.push({ ...thing, x });
    width = Math.max(width, x + thing.width);
    x += thing.width + gap.x;
  }
  let top = 0;
  const items = rows.flatMap((row, index) => {
    const tallest = row.reduce((most, { height }) => Math.max(most, height), 0);
    const placed = row.map((item) => ({
      ...item,
      row: index,
      y: align === 'top' ? top : top + (tallest - item.height) / 2,
    }));
    top += tallest + gap.y;
    return placed;
  });
  return { items, width, height: Math.max(0, top - gap.y) };
}

import type { Bean } from './network.js';
import { traitsOf } from './wording.js';

export const LABEL_PADDING = 10;
const NAME = { size: 13, room: 190 };
const TRAITS = { size: 11, room: 140 };
// More than can fit, so that a name of any length costs the same to cut.
const MOST_CHARACTERS = 80;

export interface Label {
  readonly name: string;
  readonly traits: string;
  readonly width: number;
}

// A canvas measures text without laying the page out again for each bean.
const ruler = document.createElement('canvas').getContext('2d');
const { fontFamily } = getComputedStyle(document.body);
const labels = new Map<Bean, Label>();

export function labelOf(bean: Bean): Label {
  let label = labels.get(bean);
  if (!label) {
    const name = cut(bean.name, NAME);
    const traits = cut(traitsOf(bean).join(' · '), TRAITS);
    const text = widthOf(name, NAME.size) + (traits ? LABEL_PADDING + widthOf(traits, TRAITS.size) : 0);
    label = { name, traits, width: Math.max(64, Math.ceil(text) + 2 * LABEL_PADDING) };
    labels.set(bean, label);
  }
  return label;
}

/** It is the middle that goes, since long names tend to differ at their ends. */
function cut(text: string, { size, room }: typeof NAME): string {
  if (widthOf(text, size) <= room) return text;
  const characters = Array.from(text);
  for (let kept = Math.min(characters.length, MOST_CHARACTERS) >> 1; kept > 0; kept--) {
    const shorter = [...characters.slice(0, kept), '…', ...characters.slice(-kept)].join('');
    if (widthOf(shorter, size) <= room) return shorter;
  }
  return '…';
}

function widthOf(text: string, size: number): number {
  if (!ruler) return text.length * size * 0.65;
  ruler.font = `${size}px ${fontFamily}`;
  return ruler.measureText(text).width;
}

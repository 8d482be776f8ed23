import type { Source } from '../../core/places/source.js';
import type { AnnotationType, AnnotationUse, Attributes } from './annotation-type.js';

/** An annotation that is present, directly or through others, with the attributes that hold for it there. */
export interface Merged {
  readonly type: AnnotationType;
  readonly attributes: Attributes;
  readonly distance: number;
  /** Where the directly present annotation that brings it was written. */
  readonly source: Source;
  /** Where its attributes were written, which is where relative paths in them start from. */
  readonly origin: Pick<AnnotationUse, 'source' | 'module'>;
}

interface Passed {
  readonly key: symbol;
  readonly attribute: string;
  readonly value: unknown;
  readonly origin: Merged['origin'];
}

/** The uses and all their meta-annotations, nearest first. An alias hands its value down to any depth. */
export function mergeUses(uses: readonly AnnotationUse[]): Merged[] {
  const queue = uses.map((use) => ({ use, distance: 0, source: use.source, passed: [] as readonly Passed[] }));
  const merged: Merged[] = [];
  for (const { use, distance, source, passed } of queue) {
    const { type } = use;
    const attributes = { ...type.defaults, ...use.given };
    let origin: Merged['origin'] = use;
    // What comes from nearer to the class is later in the list, and wins.
    for (const override of passed.filter(({ key }) => key === type.key)) {
      const names = type.mirrors.find((group) => group.includes(override.attribute)) ?? [override.attribute];
      if (attributes[override.attribute] !== override.value) origin = override.origin;
      for (const name of names) attributes[name] = override.value;
    }
    merged.push({ type, attributes, distance, source, origin });
    const own = type.overrides.map(({ from, type: { key }, attribute }) => ({
      key,
      attribute,
      value: attributes[from],
      origin,
    }));
    for (const meta of type.meta)
      queue.push({ use: meta, distance: distance + 1, source, passed: [...own, ...passed] });
  }
  return merged;
}

import type { Source } from '../../core/places/source.js';
import { isPlainObject } from '../../core/runtime/objects.js';
import { joinParts, type TextPart } from '../../env/placeholder-resolver.js';
import type { BeanDefinition } from './bean-definition.js';

/** What a definition says to inject. A value without a place of its own is reported at its definition's. */
export type BeanValue =
  | TextValue
  /** Another bean. `toParent` skips this context's own beans. */
  | {
      kind: 'reference';
      name: string;
      toParent?: boolean;
      /** @internal */
      parts?: TextPart[];
      source: Source | undefined;
    }
  /** The name of another bean, as text, checked to exist. */
  | {
      kind: 'idref';
      name: string;
      /** @internal */
      parts?: TextPart[];
      source: Source | undefined;
    }
  /** An inner bean. */
  | { kind: 'bean'; definition: BeanDefinition; name?: string; source: Source | undefined }
  | { kind: 'list' | 'set'; items: BeanValue[]; merge?: boolean; source: Source | undefined }
  | { kind: 'map' | 'props'; entries: BeanEntry[]; merge?: boolean; source: Source | undefined }
  /** A ready value from code, or null. */
  | { kind: 'object'; value: unknown; source: Source | undefined };

export interface TextValue {
  kind: 'text';
  text: string;
  /** The name of the type to convert it to. */
  type?: string;
  /** @internal Once placeholders are resolved: which stretches of the text are the values of which properties. */
  parts?: TextPart[];
  source: Source | undefined;
}

export interface BeanEntry {
  key: BeanValue;
  value: BeanValue;
}

const KINDS: ReadonlySet<unknown> = new Set<BeanValue['kind']>([
  'text',
  'reference',
  'idref',
  'bean',
  'list',
  'set',
  'map',
  'props',
  'object',
]);

export function isBeanValue(value: unknown): value is BeanValue {
  return isPlainObject(value) && Object.hasOwn(value, 'kind') && KINDS.has(value.kind) && 'source' in value;
}

/** The parts of a text or a name. If a post-processor has changed that since, what was partly data is all data. */
export function partsOf(value: BeanValue & { kind: 'text' | 'reference' | 'idref' }): TextPart[] {
  const { parts } = value;
  const text = value.kind === 'text' ? value.text : value.name;
  return parts && joinParts(parts) === text ? parts : [{ text, origin: parts?.find(({ origin }) => origin)?.origin }];
}

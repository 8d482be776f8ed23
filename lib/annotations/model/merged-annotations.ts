import type { Source } from '../../core/places/source.js';
import { isProducer, originalOf, type Class, type Producer } from '../../core/runtime/objects.js';
import { wrappedBy } from '../../reflection/types/wrappers.js';
import { annotationTypeOf, type AnnotationOf, type AnnotationUse, type Attributes } from './annotation-type.js';
import { misuse } from './attributes.js';
import { isSameSite } from './decorator-calls.js';
import { mergeUses, type Merged } from './merging.js';
import { annotationsIn, placedOn, type Placed, type Site } from './store.js';

/** An annotation that is present, with the attributes that hold once aliases are followed. */
export interface MergedAnnotation<A = Attributes> {
  readonly name: string;
  readonly attributes: Readonly<A>;
  /** 0 for one that is written there, 1 for its meta-annotations, and so on. */
  readonly distance: number;
  readonly source: Source;
  /** @internal */
  readonly origin: Merged['origin'];
}

/** A member of a class with all that stands on it. */
export interface AnnotatedMember {
  readonly owner: Class;
  readonly site: Site;
  readonly annotations: MergedAnnotations;
}

/** The annotations of a class or a member, with their meta-annotations to any depth. */
export class MergedAnnotations implements Iterable<MergedAnnotation> {
  /** @internal */
  readonly merged: readonly Merged[];

  /** @internal */
  readonly uses: readonly AnnotationUse[];

  /** @internal Each list is that of one class, the nearest first. What a class says through a meta-annotation wins over what it inherits. */
  constructor(...lists: readonly (readonly AnnotationUse[])[]) {
    this.uses = lists.flat();
    this.merged = lists.flatMap(mergeUses);
  }

  /** Those of a class, of a method, or of the class's member of that name, which may be inherited. */
  static from(element: Producer, member?: string | symbol): MergedAnnotations {
    const type = element as Class;
    if (member !== undefined)
      return membersOf(type).findLast(({ site }) => site.member === member)?.annotations ?? NONE;
    const onMethod = placedOn(element).filter(({ site }) => site.method === element);
    if (onMethod.length > 0) return new MergedAnnotations(written(onMethod));
    const lists: AnnotationUse[][] = [];
    let isItself = true;
    for (const owner of hierarchyOf(type).reverse()) {
      const own = written(annotationsIn(owner).filter(({ site }) => site.kind === 'class'));
      const isHidden = (use: AnnotationUse): boolean => lists.flat().some(({ type: { key } }) => key === use.type.key);
      if (own.length > 0)
        lists.push(
          own.filter(
            (use) => (isItself || use.type.inherited) && ((isItself && use.type.repeatable) || !isHidden(use)),
          ),
        );
      isItself &&= wrappedBy(owner) !== undefined;
    }
    return lists.flat().length > 0 ? new MergedAnnotations(...lists) : NONE;
  }

  /** The methods of a class that carry an annotation, inherited and static ones too, by name. */
  static methodsWith<A>(type: Class, annotation: AnnotationOf<A>): Map<string | symbol, MergedAnnotation<A>> {
    const methods = new Map<string | symbol, MergedAnnotation<A>>();
    for (const { site, annotations } of membersOf(type)) {
      const found = annotations.get(annotation);
      if (found && site.kind === 'method' && site.member !== undefined) methods.set(site.member, found);
    }
    return methods;
  }

  isPresent(annotation: AnnotationOf): boolean {
    return this.get(annotation) !== undefined;
  }

  isDirectlyPresent(annotation: AnnotationOf): boolean {
    return this.get(annotation)?.distance === 0;
  }

  /** The nearest. */
  get<A>(annotation: AnnotationOf<A>): MergedAnnotation<A> | undefined {
    return this.getAll(annotation)[0];
  }

  /** Nearest first, and repeated ones in the order in which they are written. */
  getAll<A>(annotation: AnnotationOf<A>): MergedAnnotation<A>[] {
    const key = annotationTypeOf(annotation)?.key;
    if (!key) throw misuse('That is not an annotation.', undefined, 'Pass the annotation itself, without calling it.');
    return this.merged.filter(({ type }) => type.key === key).map((merged) => view(merged) as MergedAnnotation<A>);
  }

  [Symbol.iterator](): Iterator<MergedAnnotation> {
    return this.merged.map(view).values();
  }
}

export const NONE = new MergedAnnotations([]);

function view({ type, attributes, distance, source, origin }: Merged): MergedAnnotation {
  return { name: type.name, attributes, distance, source, origin };
}

/** Decorators apply from the last to the first. */
function written(placed: readonly Placed[]): AnnotationUse[] {
  return placed.map(({ use }) => use).reverse();
}

/** The class and its superclasses, the most basic first. */
export function hierarchyOf(type: Class): Class[] {
  const line: Class[] = [];
  for (let next: unknown = type; isProducer(next) && next !== Function.prototype;) {
    line.unshift(next as Class);
    next = Object.getPrototypeOf(originalOf(next));
  }
  return line;
}

/** The annotated members or parameters that one class declares itself. */
export function declaredSites(owner: Class, accepts: (site: Site) => boolean): AnnotatedMember[] {
  const groups: Placed[][] = [];
  for (const placed of annotationsIn(owner).filter(({ site }) => accepts(site))) {
    const group = groups.find(([first]) => first && isSameSite(first.site, placed.site));
    if (group) group.push(placed);
    else groups.push([placed]);
  }
  return groups.flatMap((group) =>
    group[0] ? { owner, site: group[0].site, annotations: new MergedAnnotations(written(group)) } : [],
  );
}

/**
 * The annotated members of a class: superclasses first, and in each its fields, its static methods and then the
 * others, whatever order its compiler applied them in. A subclass's annotations replace those of the member it overrides.
 */
export function membersOf(type: Class): AnnotatedMember[] {
  const rank = ({ site }: AnnotatedMember): number => (site.kind === 'field' ? 0 : site.isStatic ? 1 : 2);
  const members = hierarchyOf(type).flatMap((owner) =>
    declaredSites(owner, ({ kind }) => kind !== 'class' && kind !== 'parameter').sort((a, b) => rank(a) - rank(b)),
  );
  // Each class has its own #private members, whatever their names.
  const isReplaced = ({ site }: AnnotatedMember, index: number): boolean =>
    !site.access && members.slice(index + 1).some((later) => isSameSite(later.site, site));
  return members.filter((member, index) => !isReplaced(member, index));
}

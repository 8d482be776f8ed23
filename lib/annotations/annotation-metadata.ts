import type { BeanQualifier, PropertyBinding } from '../beans/definition/bean-definition.js';
import type {
  AnnotatedMethod,
  ClassMetadata,
  LookupMethod,
  MemberInjection,
  Wanted,
} from '../beans/injection/class-metadata.js';
import { propertyOf } from '../beans/link/injection-linking.js';
import type { Source } from '../core/places/source.js';
import type { Class, Method } from '../core/runtime/objects.js';
import type { Reflection } from '../reflection/reflection.js';
import { propertyBindingIn } from './component-definitions.js';
import { PostConstruct, PreDestroy, Priority } from './decorators/components.js';
import { Bean } from './decorators/configuration.js';
import { Autowired, Inject, Lookup, Required, Resource, Value } from './decorators/injection.js';
import type { AnnotationOf } from './model/annotation-type.js';
import { misuse } from './model/attributes.js';
import {
  declaredSites,
  hierarchyOf,
  membersOf,
  MergedAnnotations,
  NONE,
  type AnnotatedMember,
} from './model/merged-annotations.js';
import { annotationsIn, type Site } from './model/store.js';
import { labelsOf, readInjectable, typeFrom, withModifiers } from './wanted-reading.js';

type Members = Record<string | symbol, unknown>;

export function readMember({ access, member = '' }: Site, bean: object): unknown {
  return access?.get ? access.get(bean) : (bean as Members)[member];
}

/** Answers the container's questions about classes from their annotations. */
export class AnnotationMetadataReader implements ClassMetadata {
  /** The names of annotations that are qualifiers although they do not say so themselves. */
  readonly customQualifiers = new Set<string>();
  readonly #members = new WeakMap<Class, AnnotatedMember[]>();
  readonly #bindings = new WeakMap<Class, PropertyBinding | undefined>();

  constructor(private readonly reflection: Reflection) {}

  parametersOf(type: Class, method?: { readonly name: string; readonly isStatic: boolean }): (Wanted | undefined)[] {
    if (!method) {
      // A subclass without a constructor of its own takes what its parent's takes, unless it says otherwise.
      const line = hierarchyOf(type).reverse();
      const heirs = line.slice(0, line.indexOf(this.reflection.constructorOwnerOf(type) as Class) + 1);
      const found = heirs.map((owner) =>
        this.#parameters(owner, undefined, false, MergedAnnotations.from(owner), NONE),
      );
      return found.find((parameters) => parameters.length > 0) ?? [];
    }
    const member = this.annotatedMembers(type).find(
      ({ site }) => site.member === method.name && site.isStatic === method.isStatic,
    );
    return this.#parameters(member?.owner ?? type, method.name, method.isStatic, member?.annotations ?? NONE, NONE);
  }

  membersOf(type: Class): MemberInjection[] {
    return this.annotatedMembers(type).flatMap((member) => this.#injection(member) ?? []);
  }

  requiredOf(type: Class): { name: string; source: Source | undefined }[] {
    return this.#with(type, Required).map(({ site, annotations }) => ({
      name: propertyOf({ name: String(site.member), isMethod: site.kind === 'method' }),
      source: annotations.get(Required)?.source,
    }));
  }

  lookupMethodsOf(type: Class): LookupMethod[] {
    return this.#with(type, Lookup).flatMap(({ site, annotations }) => {
      const use = annotations.get(Lookup);
      if (!use) return [];
      if (site.isStatic || site.access || typeof site.member !== 'string')
        throw misuse('A @Lookup method has a plain name, and cannot be static or #private.', use.source);
      const { attributes, source } = use;
      const wanted = attributes.value ? readInjectable(attributes.value, source) : { source };
      return { methodName: site.member, wanted: withModifiers(wanted, annotations, this.customQualifiers) };
    });
  }

  initMethodsOf(type: Class): AnnotatedMethod[] {
    return this.#with(type, PostConstruct).map((member) => annotatedMethod(member, PostConstruct));
  }

  /** A subclass lets go before its parent does. */
  destroyMethodsOf(type: Class): AnnotatedMethod[] {
    const members = this.#with(type, PreDestroy);
    if (members.length === 0) return [];
    const line = hierarchyOf(type);
    return members
      .sort((a, b) => line.indexOf(b.owner) - line.indexOf(a.owner))
      .map((member) => annotatedMethod(member, PreDestroy));
  }

  qualifiersOf(type: Class): BeanQualifier[] {
    return labelsOf(MergedAnnotations.from(type));
  }

  priorityOf(type: Class): number | undefined {
    return MergedAnnotations.from(type).get(Priority)?.attributes.value;
  }

  propertyBindingOf(type: Class): PropertyBinding | undefined {
    if (!this.#bindings.has(type)) {
      const annotated = hierarchyOf(type).filter((owner) => annotationsIn(owner).length > 0);
      this.#bindings.set(
        type,
        annotated.map((owner) => propertyBindingIn(MergedAnnotations.from(owner))).findLast(Boolean),
      );
    }
    return this.#bindings.get(type);
  }

  annotatedMembers(type: Class): AnnotatedMember[] {
    let members = this.#members.get(type);
    if (!members) this.#members.set(type, (members = membersOf(type)));
    return members;
  }

  #with(type: Class, annotation: AnnotationOf): AnnotatedMember[] {
    return this.annotatedMembers(type).filter(({ annotations }) => annotations.isPresent(annotation));
  }

  #injection({ owner, site, annotations }: AnnotatedMember): MemberInjection | undefined {
    const marker = [Value, Autowired, Inject, Resource].flatMap((annotation) =>
      annotations.getAll<unknown>(annotation),
    )[0];
    if (!marker || annotations.isPresent(Bean)) return undefined;
    const { member = '', access, method } = site;
    if (site.isStatic)
      throw misuse(
        `@${marker.name} cannot inject the static member '${String(member)}'.`,
        marker.source,
        'Make it a member of the instance.',
      );
    const common = {
      name: String(member),
      owner,
      source: marker.source,
      read: (bean: object) => readMember(site, bean),
    };
    if (site.kind !== 'method') {
      const inject = (bean: object, [value]: readonly unknown[]): unknown =>
        access?.set ? access.set(bean, value) : void ((bean as Members)[member] = value);
      const [wanted = {}, surplus] = listedIn(annotations);
      if (surplus)
        throw misuse(
          `The field '${String(member)}' can take only one value.`,
          marker.source,
          'For several beans, write all(Type).',
        );
      return { ...common, isMethod: false, inject, wanted: [this.#complete(wanted, annotations)] };
    }
    const inject = (bean: object, values: readonly unknown[]): unknown =>
      (readMember(site, bean) as Method).apply(bean, [...values]);
    return {
      ...common,
      isMethod: true,
      method,
      inject,
      wanted: this.#parameters(owner, member, false, annotations, annotations, method?.length),
    };
  }

  /** `listing` may list what the parameters get. `shared` holds for each of the first `count`, as on an injected method. */
  #parameters(
    owner: Class,
    member: Site['member'],
    isStatic: boolean,
    listing: MergedAnnotations,
    shared: MergedAnnotations,
    count = 0,
  ): (Wanted | undefined)[] {
    const listed = listedIn(listing);
    const isSkippable = shared.get(Autowired)?.attributes.required === false;
    const wanted = Array.from({ length: Math.max(count, listed.length) }, (_, index): Wanted | undefined =>
      this.#complete({ ...listed[index], skipsMethod: isSkippable && !listed[index]?.optional }, shared),
    );
    const accepts = (site: Site): boolean =>
      site.kind === 'parameter' && site.member === member && site.isStatic === isStatic;
    for (const {
      site: { index = 0 },
      annotations,
    } of declaredSites(owner, accepts)) {
      wanted[index] = this.#complete(
        { source: annotations.merged[0]?.source, ...wanted[index], ...listedIn(annotations)[0] },
        annotations,
      );
    }
    return wanted;
  }

  #complete(wanted: Wanted, annotations: MergedAnnotations): Wanted {
    const isOptional = annotations.get(Autowired)?.attributes.required === false;
    return withModifiers(isOptional ? { ...wanted, optional: true } : wanted, annotations, this.customQualifiers);
  }
}

/** What the annotations at one place list, in order. */
function listedIn(annotations: MergedAnnotations): Wanted[] {
  const text = annotations.get(Value);
  if (text) return [{ text: text.attributes.value, source: text.source }];
  const resource = annotations.get(Resource);
  if (resource) {
    const {
      attributes: { name, type },
      source,
    } = resource;
    return [{ name: name || undefined, type: type && typeFrom(type, source), prefersName: true, source }];
  }
  const listing = [annotations.get(Inject), annotations.get(Autowired)].find(
    (found) => found && found.attributes.value.length > 0,
  );
  return listing ? Array.from(listing.attributes.value, (given) => readInjectable(given, listing.source)) : [];
}

function annotatedMethod({ site, annotations }: AnnotatedMember, annotation: AnnotationOf): AnnotatedMethod {
  const source = annotations.get(annotation)?.source;
  if (site.isStatic) throw misuse(`@${annotation.name} cannot stand on a static method.`, source);
  return { name: String(site.member), call: (bean) => (readMember(site, bean) as Method).call(bean), source };
}

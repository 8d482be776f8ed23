import type { Finding } from '../../core/errors/problem.js';
import { withPlace } from '../../core/places/source.js';
import type { Class } from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import { isToken, type BeanType } from '../../reflection/types/token.js';
import type { BeanDefinition } from '../definition/bean-definition.js';
import type { BeanNames } from '../registry/bean-names.js';
import type { MergedDefinitions } from '../registry/merged-definitions.js';
import type { BeansByType } from '../types/beans-by-type.js';
import type { TypePrediction } from '../types/type-prediction.js';
import type { MetadataHolder } from './class-metadata.js';
import type { Dependency } from './dependency.js';
import { matchesQualifier } from './qualifier-matching.js';

export interface Candidate {
  readonly name: string;
  readonly definition: BeanDefinition | undefined;
  /** The class of what it gives, as far as that is known. */
  readonly type: Class | undefined;
  readonly isLocal: boolean;
}

/** The beans that satisfy a dependency, or why there is no answer. A missing optional bean is no problem. */
export interface Selection {
  readonly candidates: readonly Candidate[];
  readonly problem?: Finding;
}

export interface CandidateSources {
  readonly names: BeanNames;
  readonly merged: MergedDefinitions;
  readonly types: BeansByType;
  readonly prediction: TypePrediction;
  readonly metadata: MetadataHolder;
}

/** The one resolver behind decorators, XML's autowiring and `getBean(Class)`. It builds nothing. */
export class Candidates {
  constructor(private readonly sources: CandidateSources) {}

  select(dependency: Dependency): Selection {
    const { names } = this.sources;
    const { type, point, prefersName, qualifiers = [], shape } = dependency;
    const memberName = point.name?.replace(/^#/, '');
    const byName =
      dependency.name ?? (prefersName && memberName !== undefined && names.has(memberName) ? memberName : undefined);
    if (byName !== undefined) return this.#named(byName, dependency);
    if (!type && qualifiers.length === 0) return this.#named(memberName, dependency);

    const matching = this.#matching(dependency);
    // A bean gets itself, or what its own methods make, only where nothing else will do.
    const isSelf = ({ name }: Candidate): boolean => names.canonical(name) === point.beanName;
    const others = matching.filter(
      (candidate) => !isSelf(candidate) && candidate.definition?.factoryBeanName !== point.beanName,
    );
    const candidates = others.length > 0 ? others : matching.filter((candidate) => !shape || !isSelf(candidate));
    if (shape) return { candidates };
    if (candidates.length === 0)
      return { candidates, problem: dependency.optional ? undefined : missing(dependency, type) };
    const chosen = this.choose(candidates, memberName);
    return chosen ? { candidates: [chosen] } : { candidates: [], problem: ambiguous(candidates, dependency) };
  }

  /** Of several, the primary one, then the one of the highest priority, then the one with the name. */
  choose(candidates: readonly Candidate[], name?: string): Candidate | undefined {
    if (candidates.length === 1) return candidates[0];
    const primaries = candidates.filter(({ definition }) => definition?.primary);
    const nearest = primaries.some(({ isLocal }) => isLocal) ? primaries.filter(({ isLocal }) => isLocal) : primaries;
    if (nearest.length > 0) return nearest.length === 1 ? nearest[0] : undefined;
    const priorities = candidates.map(
      ({ type }) => (type && this.sources.metadata.current?.priorityOf(type)) ?? Infinity,
    );
    const highest = priorities.reduce((a, b) => Math.min(a, b));
    if (highest < Infinity)
      return priorities.indexOf(highest) === priorities.lastIndexOf(highest)
        ? candidates[priorities.indexOf(highest)]
        : undefined;
    const canonical = name === undefined ? undefined : this.sources.names.canonical(name);
    return candidates.find((candidate) => candidate.name === canonical);
  }

  describe(name: string): Candidate {
    const { names, merged, prediction } = this.sources;
    const canonical = names.canonical(name);
    if (names.parent && !names.hasLocal(name)) return { ...names.parent.describe(canonical), name, isLocal: false };
    const type = prediction.exposedTypes(canonical).find((known) => typeof known === 'function');
    return { name, definition: merged.tryLocal(canonical), type, isLocal: true };
  }

  #matching(dependency: Dependency): Candidate[] {
    for (const type of [dependency.type ?? Object, ...(dependency.otherTypes ?? [])]) {
      const matching = this.ofType(type).filter((candidate) => this.#qualifies(candidate, dependency));
      if (matching.length > 0) return matching;
    }
    return [];
  }

  /** Those of this context, and those of its ancestors that it does not hide. */
  ofType(type: BeanType): Candidate[] {
    const { types, names } = this.sources;
    const inherited = names.parent?.candidatesOf(type).filter(({ name }) => !names.hasLocal(name)) ?? [];
    return [
      ...types.namesOf(type).map((name) => this.describe(name)),
      ...inherited.map((candidate) => ({ ...candidate, isLocal: false })),
    ];
  }

  #qualifies({ name, definition, type }: Candidate, { qualifiers = [] }: Dependency): boolean {
    if (definition?.autowireCandidate === false) return false;
    if (qualifiers.length === 0) return true;
    const onClass = (type && this.sources.metadata.current?.qualifiersOf(type)) ?? [];
    const labels = {
      names: [name, ...this.sources.names.aliasesOf(name)],
      qualifiers: [...(definition?.qualifiers ?? []), ...onClass],
      meta: definition?.attributes,
    };
    return qualifiers.every((qualifier) => matchesQualifier(qualifier, labels));
  }

  #named(name: string | undefined, dependency: Dependency): Selection {
    const { names } = this.sources;
    const { label, description, source, optional } = dependency;
    const candidate = name !== undefined && names.has(name) ? this.describe(name) : undefined;
    const isGuess = dependency.name === undefined;
    if (candidate && !(isGuess && candidate.name === dependency.point.beanName)) return { candidates: [candidate] };
    if (optional) return { candidates: [] };
    const absent = names.missing(name ?? '', `For ${description}, ${label} needs`, source);
    if (!isGuess) return { candidates: [], problem: absent };
    const message = `Nothing supplies ${description} of ${label}: its type is not known${name === undefined ? '' : `, and no other bean is named '${name}'`}.`;
    const hint =
      "Say what it needs, as in @Inject(Type), @Autowired(all(Type)) or value('${key}'). Or give it a default.";
    return { candidates: [], problem: { code: 'no-such-bean', message, source, hint } };
  }
}

function describeWanted({ type, qualifiers = [] }: Dependency): string {
  const labels = qualifiers.map(
    ({ type: name, attributes }) => `@${name}(${Object.values(attributes).map(String).filter(Boolean).join(', ')})`,
  );
  return ['a bean', type && `of the type ${type.name}`, labels.length > 0 && `with ${labels.join(' ')}`]
    .filter(Boolean)
    .join(' ');
}

export function hintForMissing(type: BeanType | undefined): string {
  if (isToken(type) && 'reference' in type)
    return 'Define or scan one, of a class that is, extends or implements that type.';
  if (isToken(type))
    return `A class declares it with @Implements(${type.name}), or with static interfaces = [${type.name}].`;
  return "Define or scan one. What a lazy or prototype factory makes is found by type only if it states its 'type'.";
}

function missing(dependency: Dependency, type: BeanType | undefined): Finding {
  const { label, description, source } = dependency;
  const message = `${capitalize(label)} needs ${describeWanted(dependency)} for ${description}, and there is none.`;
  return { code: 'no-such-bean', message, source, hint: hintForMissing(type) };
}

export function listing(candidates: readonly Candidate[]): string {
  const lines = candidates.slice(0, 10).map(({ name, definition }) => withPlace(`'${name}'`, definition?.source));
  return [...lines, ...(candidates.length > 10 ? [`and ${candidates.length - 10} more`] : [])].join('\n');
}

function ambiguous(candidates: readonly Candidate[], dependency: Dependency): Finding {
  const { label, description, source } = dependency;
  return {
    code: 'ambiguous-bean',
    message: `${capitalize(label)} needs ${describeWanted(dependency)} for ${description}, and there are several:\n${listing(candidates)}`,
    source,
    hint: 'Choose one with a qualifier, mark exactly one as primary, or take all(...) of them.',
  };
}

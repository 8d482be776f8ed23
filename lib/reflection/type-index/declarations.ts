import type { ClassDeclaration, Declaration, Members, NamedType, Signature, TypeReference } from './index-format.js';
import type { FreshIndex } from './index-reading.js';
import { isDeclarationFile } from './module-files.js';

/** Bounds the following of aliases and supertypes, which a faulty program may have in a loop. */
const DEEPEST = 50;

/** Global types that change which members are required, and not what they hold. */
const MODIFIERS = new Set(['Partial', 'Required', 'Readonly', 'Pick', 'Omit']);

export const PRIMITIVES: ReadonlySet<TypeReference> = new Set(['string', 'number', 'bigint', 'boolean'] as const);

export type Arguments = ReadonlyMap<string, TypeReference>;

/** The members that one declaration adds to a type. */
export interface Layer {
  readonly members: Members & Signature & Pick<ClassDeclaration, 'staticMethods'>;
  readonly bound: Arguments;
  /** Whether a declaration file has it, which may be narrower than the code that it describes. */
  readonly isAdvisory?: boolean;
}

export interface Layers {
  /** Nearest first. */
  readonly layers: readonly Layer[];
  /** False where it inherits from something that the index does not know, or takes any member. */
  readonly isComplete: boolean;
}

export function isNamed(type: TypeReference | undefined): type is NamedType {
  return typeof type === 'object' && 'name' in type;
}

/** Keys are users' names, such as `constructor`. */
export function entry<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Puts arguments in place of type parameters. */
export function substitute(type: TypeReference, bound: Arguments): TypeReference {
  if (typeof type === 'string' || bound.size === 0) return type;
  const all = (types: readonly TypeReference[]) => types.map((each) => substitute(each, bound));
  if ('parameter' in type) return bound.get(type.parameter) ?? type;
  if ('anyOf' in type) return { anyOf: all(type.anyOf) };
  if ('allOf' in type) return { allOf: all(type.allOf) };
  if ('tuple' in type) return { tuple: all(type.tuple), rest: type.rest && substitute(type.rest, bound) };
  if ('name' in type) return type.arguments ? { ...type, arguments: all(type.arguments) } : type;
  if (!('object' in type)) return type;
  const fields = Object.entries(type.fields ?? {}).map(
    ([name, field]) => [name, { ...field, type: field.type && substitute(field.type, bound) }] as const,
  );
  return { ...type, fields: Object.fromEntries(fields), values: type.values && substitute(type.values, bound) };
}

/** Follows the names in an index to their declarations. */
export class Declarations {
  constructor(private readonly index: FreshIndex) {}

  of({ module, package: specifier, name }: NamedType): Declaration | undefined {
    const unit = module === undefined ? this.index.packages.get(specifier ?? '') : this.index.modules.get(module);
    return entry(unit?.declarations, name);
  }

  /** What its type parameters stand for. One that has neither an argument nor a default is left open. */
  argumentsOf(type: NamedType): Arguments {
    const declaration = this.of(type);
    const bound = new Map<string, TypeReference>();
    const parameters = (declaration && 'typeParameters' in declaration ? declaration.typeParameters : undefined) ?? [];
    parameters.forEach(({ name, default: fallback }, position) => {
      bound.set(name, type.arguments?.[position] ?? (fallback ? substitute(fallback, bound) : { parameter: name }));
    });
    return bound;
  }

  /** The primitive of a branded type, such as `string & { brand: 'Id' }`. */
  primitiveBehind(type: TypeReference, depth = 0): TypeReference | undefined {
    const expanded = this.expand(type);
    if (typeof expanded === 'string') return PRIMITIVES.has(expanded) ? expanded : undefined;
    const declaration = isNamed(expanded) ? this.of(expanded) : undefined;
    const written =
      declaration?.kind === 'alias' && isNamed(expanded)
        ? substitute(declaration.type, this.argumentsOf(expanded))
        : expanded;
    const parts = typeof written === 'object' && 'allOf' in written && depth < DEEPEST ? written.allOf : [];
    return parts.map((part) => this.primitiveBehind(part, depth + 1)).find(Boolean);
  }

  /** Sees through aliases, except those that give an object type its name. */
  expand(type: TypeReference, depth = 0): TypeReference {
    if (!isNamed(type) || depth > DEEPEST) return type;
    const declaration = this.of(type);
    if (declaration?.kind !== 'alias') return type;
    const isObjectType =
      typeof declaration.type === 'object' && ('object' in declaration.type || 'allOf' in declaration.type);
    return isObjectType ? type : this.expand(substitute(declaration.type, this.argumentsOf(type)), depth + 1);
  }

  /** What a value of the type may be, with `null` and `undefined` among them. */
  alternativesOf(type: TypeReference, depth = 0): TypeReference[] {
    const expanded = this.expand(type);
    if (typeof expanded === 'string' || !('anyOf' in expanded) || depth > DEEPEST) return [expanded];
    return expanded.anyOf.flatMap((each) => this.alternativesOf(each, depth + 1));
  }

  /** The type and every named type that it extends or implements, nearest first. */
  supertypesOf(type: TypeReference, depth = 0): NamedType[] {
    const expanded = this.expand(type);
    if (typeof expanded === 'string' || depth > DEEPEST) return [];
    const above = (types: readonly TypeReference[]) => types.flatMap((each) => this.supertypesOf(each, depth + 1));
    if ('allOf' in expanded) return above(expanded.allOf);
    if (!isNamed(expanded)) return [];
    const declaration = this.of(expanded);
    const implemented = declaration?.kind === 'class' ? (declaration.implements ?? []) : [];
    const bound = this.argumentsOf(expanded);
    return [expanded, ...above([...basesOf(declaration), ...implemented].map((each) => substitute(each, bound)))];
  }

  layersOf(type: TypeReference, depth = 0): Layers {
    const expanded = this.expand(type);
    const unknown = { layers: [], isComplete: false };
    if (typeof expanded === 'string' || depth > DEEPEST) return unknown;
    const joined = (own: readonly Layer[], bases: readonly TypeReference[], isOpen = false): Layers => {
      const inherited = bases.map((base) => this.layersOf(base, depth + 1));
      return {
        layers: [...own, ...inherited.flatMap(({ layers }) => layers)],
        isComplete: !isOpen && inherited.every(({ isComplete }) => isComplete),
      };
    };
    if ('object' in expanded) return joined([{ members: expanded, bound: new Map() }], [], expanded.open);
    if ('allOf' in expanded) return joined([], expanded.allOf);
    if (!isNamed(expanded)) return unknown;
    if (isGlobal(expanded) && MODIFIERS.has(expanded.name))
      return joined([], expanded.arguments?.slice(0, 1) ?? [], true);
    const declaration = this.of(expanded);
    if (!declaration || declaration.kind === 'enum') return unknown;
    const bound = this.argumentsOf(expanded);
    const bases = basesOf(declaration).map((base) => substitute(base, bound));
    const isAdvisory = isDeclaredApart(expanded);
    if (declaration.kind !== 'alias')
      return joined([{ members: declaration, bound, isAdvisory }], bases, 'open' in declaration && declaration.open);
    const { layers, isComplete } = joined([], bases);
    return { layers: isAdvisory ? layers.map((layer) => ({ ...layer, isAdvisory })) : layers, isComplete };
  }
}

/** Whether the type is declared apart from its code: by a package, or in a declaration file. */
export function isDeclaredApart({ module, package: specifier }: NamedType): boolean {
  return module === undefined ? specifier !== undefined : isDeclarationFile(module);
}

export function isGlobal(type: NamedType): boolean {
  return type.module === undefined && type.package === undefined;
}

function basesOf(declaration: Declaration | undefined): readonly TypeReference[] {
  if (declaration?.kind === 'alias') return [declaration.type];
  return declaration && 'extends' in declaration ? [declaration.extends ?? []].flat() : [];
}

import { advisory, withDeclaration } from '../conversion/type-parts.js';
import type { ValueType } from '../conversion/value-type.js';
import type { DeclaredMembers, DeclaredSignature, DeclaredType, MethodName } from '../types/declared-types.js';
import { entry, substitute, type Layer, type Layers } from './declarations.js';
import type { Field, Method, Parameter, Signature } from './index-format.js';
import type { TypeMeanings } from './type-meanings.js';

/** Answers for one type from its layers. A function has one layer, with its signature. */
export class ClassFacts implements DeclaredMembers {
  readonly isComplete: boolean;
  readonly #layers: readonly Layer[];
  /** A prototype asks for each instance. */
  readonly #fields = new Map<Field, DeclaredType | undefined>();
  readonly #signatures = new Map<Signature, DeclaredSignature>();
  #assignable: string[] | undefined;

  constructor(
    { layers, isComplete }: Layers,
    private readonly meanings: TypeMeanings,
  ) {
    this.#layers = layers;
    this.isComplete = isComplete;
  }

  signature(method?: MethodName): DeclaredSignature | undefined {
    const found = this.#nearest(({ members }) =>
      method ? methodIn(members, method) : (members.parameters ?? members.overloads ?? members.returns) && members,
    );
    return found && this.#signatureOf(found.member, found.layer);
  }

  field(name: string): DeclaredType | undefined {
    const found = this.#nearest(({ members }) => entry(members.fields, name));
    if (!found) return undefined;
    const { member, layer } = found;
    if (!this.#fields.has(member)) this.#fields.set(member, this.#typeOf(member, layer));
    return this.#fields.get(member);
  }

  assignableFields(): string[] {
    return (this.#assignable ??= this.#layers.flatMap(({ members }) =>
      Object.entries(members.fields ?? {}).flatMap(([name, { hidden, readonly, inferred }]) =>
        (hidden ?? readonly ?? inferred) ? [] : name,
      ),
    ));
  }

  #nearest<T>(pick: (layer: Layer) => T | undefined): { member: T; layer: Layer } | undefined {
    for (const layer of this.#layers) {
      const member = pick(layer);
      if (member) return { member, layer };
    }
    return undefined;
  }

  #signatureOf(signature: Signature, layer: Layer): DeclaredSignature {
    const known = this.#signatures.get(signature);
    if (known) return known;
    const { parameters, rest, overloads } = signature;
    const written = signature.returns ?? (overloads?.length === 1 ? overloads[0]?.returns : undefined);
    const returns = written && substitute(written, layer.bound);
    const declared: DeclaredSignature = {
      parameters: parameters?.map((parameter) => ({
        name: parameter.name,
        optional: parameter.optional ?? false,
        type: this.#typeOf(parameter, layer),
      })),
      rest: this.#typeOf({ type: rest }, layer),
      overloads: overloads?.map((overload) => this.#signatureOf(overload, layer)),
      returnTypes: () => (returns ? this.meanings.made(returns) : []),
      product: () => returns && this.meanings.membersOfResult(returns),
    };
    this.#signatures.set(signature, declared);
    return declared;
  }

  #typeOf({ type, optional, inferred }: Field | Parameter, { bound, isAdvisory }: Layer): DeclaredType | undefined {
    const declared = type && this.meanings.declared(substitute(type, bound), optional);
    if (!declared) return undefined;
    if (isAdvisory) return { ...declared, value: advisory(declared.value) };
    return inferred ? { ...declared, value: withoutRefusals(declared.value) } : declared;
  }
}

/** An initial value shows one thing that will do, and not all that a bean has to be. */
function withoutRefusals(type: ValueType): ValueType {
  const mismatch: ValueType['mismatch'] = (types) => {
    const found = type.mismatch?.(types);
    return found && { ...found, isCertain: false };
  };
  return withDeclaration(type, { mismatch });
}

function methodIn({ methods, staticMethods }: Layer['members'], { name, isStatic }: MethodName): Method | undefined {
  return typeof name === 'string' ? entry(isStatic ? staticMethods : methods, name) : undefined;
}

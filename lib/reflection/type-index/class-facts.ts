import type { DeclaredType, IndexedFacts, MethodName } from '../types/declared-types.js';
import type { BeanType } from '../types/token.js';
import { entry, substitute, type Arguments, type Layer } from './declarations.js';
import type { Field, Method, Parameter } from './index-format.js';
import type { TypeMeanings } from './type-meanings.js';

/** Answers for one class from its layers, or for a function from one layer that has its parameters. */
export class ClassFacts implements IndexedFacts {
  /** A prototype asks for each instance. */
  readonly #declared = new Map<Field | Parameter, DeclaredType | undefined>();
  #assignable: string[] | undefined;

  constructor(
    private readonly layers: readonly Layer[],
    private readonly meanings: TypeMeanings,
  ) {}

  parameters(method?: MethodName): (DeclaredType | undefined)[] {
    const found = this.#nearest(({ members }) => (method ? methodIn(members, method) : members.parameters && members));
    return found?.member.parameters?.map((parameter) => this.#typeOf(parameter, found.bound)) ?? [];
  }

  returnTypes(method: MethodName): BeanType[] {
    const found = this.#nearest(({ members }) => methodIn(members, method));
    return found?.member.returns ? this.meanings.made(substitute(found.member.returns, found.bound)) : [];
  }

  field(name: string): DeclaredType | undefined {
    const found = this.#nearest(({ members }) => entry(members.fields, name));
    return found && this.#typeOf(found.member, found.bound);
  }

  assignableFields(): string[] {
    return (this.#assignable ??= this.layers.flatMap(({ members }) =>
      Object.entries(members.fields ?? {}).flatMap(([name, { hidden, readonly, inferred }]) =>
        (hidden ?? readonly ?? inferred) ? [] : name,
      ),
    ));
  }

  #nearest<T>(pick: (layer: Layer) => T | undefined): { member: T; bound: Arguments } | undefined {
    for (const layer of this.layers) {
      const member = pick(layer);
      if (member) return { member, bound: layer.bound };
    }
    return undefined;
  }

  #typeOf(member: Field | Parameter, bound: Arguments): DeclaredType | undefined {
    const { type, optional = false } = member;
    if (!this.#declared.has(member))
      this.#declared.set(member, type && this.meanings.declared(substitute(type, bound), optional));
    return this.#declared.get(member);
  }
}

function methodIn({ methods, staticMethods }: Layer['members'], { name, isStatic }: MethodName): Method | undefined {
  return typeof name === 'string' ? entry(isStatic ? staticMethods : methods, name) : undefined;
}

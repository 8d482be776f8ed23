import { isGlobal } from '../../reflection/type-index/declarations.js';
import type {
  ClassDeclaration,
  Declaration,
  InterfaceDeclaration,
  Members,
  NamedType,
  Signature,
  TypeReference,
} from '../../reflection/type-index/index-format.js';
import { isSetter, type DeclarationTable, type Entry } from './declaration-table.js';

/** What a type is needed for. Each includes those before it. */
const ROLES = ['checked', 'options', 'bean'] as const;
type Role = (typeof ROLES)[number];

/**
 * Follows types from those of beans, and has the declarations written that it comes to: in full where values are
 * converted for them, and otherwise with the names of their members alone, which is enough to check a reference.
 */
export class Reach {
  readonly #roles = new Map<Entry, Role>();
  readonly #queue: [NamedType, Role][] = [];

  constructor(
    private readonly table: DeclarationTable,
    private readonly factoryMethods: ReadonlySet<string>,
    private readonly entersPackages: boolean,
  ) {}

  from(beans: readonly NamedType[]): void {
    for (const named of beans) this.#queue.push([named, 'bean']);
    for (const [named, role] of this.#queue) this.#enter(named, role);
    this.#queue.length = 0;
  }

  #enter(named: NamedType, wanted: Role): void {
    const entry = this.table.get(named);
    if (!entry || (named.package !== undefined && !this.entersPackages)) return;
    const role = wanted === 'options' && !entry.isData() ? 'checked' : wanted;
    const earlier = this.#roles.get(entry);
    if (earlier && ROLES.indexOf(earlier) >= ROLES.indexOf(role)) return;
    this.#roles.set(entry, role);
    const isInFull = role !== 'checked';
    if (!entry.written || (isInFull && !entry.isInFull))
      Object.assign(entry, { written: entry.write(isInFull), isInFull });
    if (entry.written) this.#follow(entry.written, role);
  }

  #follow(declaration: Declaration, role: Role): void {
    if (declaration.kind === 'alias') this.#type(declaration.type, role);
    else if (declaration.kind === 'function') this.#signature(declaration, true);
    else if (declaration.kind !== 'enum') this.#followObject(declaration, role);
  }

  #followObject(declaration: ClassDeclaration | InterfaceDeclaration, role: Role): void {
    for (const base of [declaration.extends ?? []].flat()) this.#type(base, role);
    if (role !== 'checked') this.#members(declaration, role);
    if (declaration.kind !== 'class') return;
    for (const implemented of declaration.implements ?? []) this.#type(implemented, 'checked');
    if (role !== 'bean') return;
    this.#signature(declaration, false);
    this.#members({ methods: declaration.staticMethods }, role);
  }

  #members({ fields = {}, methods = {}, values }: Members, role: Role): void {
    this.#type(values, 'options');
    for (const { type } of Object.values(fields)) this.#type(type, 'options');
    for (const [name, method] of role === 'bean' ? Object.entries(methods) : []) {
      const isFactory = this.factoryMethods.has(name);
      if (isFactory || isSetter(name)) this.#signature(method, isFactory);
    }
  }

  #signature({ parameters = [], rest, returns, overloads = [] }: Signature, makesBean: boolean): void {
    for (const type of [...parameters.map((parameter) => parameter.type), rest]) this.#type(type, 'options');
    if (makesBean) this.#type(returns, 'bean');
    for (const overload of overloads) this.#signature(overload, makesBean);
  }

  #type(type: TypeReference | undefined, role: Role): void {
    if (typeof type !== 'object') return;
    const all = (types: readonly (TypeReference | undefined)[], as: Role): void =>
      types.forEach((each) => this.#type(each, as));
    if ('anyOf' in type) all(type.anyOf, role);
    else if ('allOf' in type) all(type.allOf, role);
    else if ('tuple' in type) all([...type.tuple, type.rest], role);
    else if ('object' in type && role !== 'checked') this.#members(type, role);
    else if ('name' in type) {
      this.#queue.push([type, role]);
      const holdsItsArguments = isGlobal(type) || this.table.get(type)?.isData() === true;
      if (holdsItsArguments && role !== 'checked')
        all(type.arguments ?? [], type.name === 'Promise' ? role : 'options');
    }
  }
}

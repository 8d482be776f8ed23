import type { Finding } from '../../core/errors/problem.js';
import { closest } from '../../core/errors/suggest.js';
import { withPlace, type Source } from '../../core/places/source.js';
import type { Singletons } from '../creation/1-scopes/singletons.js';
import type { Definitions } from './definitions.js';
import type { ParentBeans, ParentLink } from './parent-beans.js';

/** Answers what a name means in a context and its ancestors. */
export class BeanNames {
  constructor(
    readonly definitions: Definitions,
    private readonly singletons: Singletons,
    private readonly link: ParentLink,
    /** What every context answers to, such as `environment`, unless it has a bean of that name. */
    readonly provided: ReadonlyMap<string, () => unknown>,
  ) {}

  get parent(): ParentBeans | undefined {
    return this.link.beans;
  }

  /** The bean's own name, without aliases and without the `&` that asks for a FactoryBean itself. */
  canonical(name: string): string {
    return this.definitions.aliases.canonical(name.startsWith('&') ? name.replace(/^&+/, '') : name);
  }

  hasLocal(name: string): boolean {
    const canonical = this.canonical(name);
    return this.definitions.has(canonical) || this.singletons.has(canonical);
  }

  isDefined(name: string): boolean {
    return this.hasLocal(name) || (this.parent?.isDefined(this.canonical(name)) ?? false);
  }

  has(name: string): boolean {
    return this.isDefined(name) || this.provided.has(this.canonical(name));
  }

  /** The other names of the bean. For an alias, the bean's own name comes first. */
  aliasesOf(name: string): string[] {
    const canonical = this.canonical(name);
    const prefix = name.startsWith('&') ? '&' : '';
    const inherited = this.hasLocal(name) ? [] : (this.parent?.aliasesOf(canonical) ?? []);
    const names = [canonical, ...this.definitions.aliases.leadingTo(canonical), ...inherited];
    return names.map((other) => prefix + other).filter((other) => other !== name);
  }

  /** `lead` is the start of the sentence: "'orders' refers to". Without one, the program itself asked. */
  missing(name: string, lead?: string, source?: Source): Finding {
    const canonical = this.canonical(name);
    const through = canonical === name.replace(/^&+/, '') ? '' : ` (an alias of '${canonical}')`;
    return {
      code: 'no-such-bean',
      message: lead
        ? `${lead} a bean '${name}'${through}, which is not defined.`
        : `There is no bean '${name}'${through}.`,
      source,
      hint: () => this.suggest(canonical) ?? 'Define it, or load the file that does. Is the right profile active?',
    };
  }

  suggest(name: string): string | undefined {
    const aliases = this.definitions.aliases.entries().map(([alias]) => alias);
    const match = closest(name, [...this.definitions.names(), ...aliases, ...this.singletons.registeredNames()]);
    if (match === undefined) return this.parent?.suggest(name);
    return `Did you mean ${withPlace(`'${match}'`, this.definitions.get(this.canonical(match))?.source)}?`;
  }
}

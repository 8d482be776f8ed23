import { Autowired, Inject, Service } from 'beanwire';
import { Catalogue } from '../legacy/catalogue.js';
import { Policy } from './policy.js';

@Service()
@Inject(Catalogue)
export class Loans {
  @Autowired(Policy) policy!: Policy;
  readonly #borrowers = new Map<string, string>();

  constructor(private readonly catalogue: Catalogue) {}

  lend(member: string, title: string): string {
    if (!this.catalogue.titles.includes(title) || this.#borrowers.has(title)) return 'not on the shelf';
    if ([...this.#borrowers.values()].filter((other) => other === member).length >= this.policy.limit)
      return 'limit reached';
    this.#borrowers.set(title, member);
    return `due in ${this.policy.days} days`;
  }
}

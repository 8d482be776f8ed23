import { element, part } from './elements.js';
import type { Bean } from './network.js';
import { counted } from './wording.js';

const MOST_SHOWN = 50;

/** The search box and its list of matches. */
export class Search {
  readonly #input = part('search', HTMLInputElement);
  readonly #results = part('results', HTMLElement);
  readonly #list = part('matches', HTMLElement);
  readonly #beans: readonly Bean[];
  readonly #onSelect: (bean: Bean) => void;
  #shown: Bean[] = [];
  #active = 0;

  constructor(beans: readonly Bean[], onSelect: (bean: Bean) => void) {
    this.#beans = beans;
    this.#onSelect = onSelect;
    this.#input.addEventListener('input', () => this.#update());
    this.#input.addEventListener('focus', () => this.#update());
    this.#input.addEventListener('blur', () => this.#setOpen(false));
    this.#input.addEventListener('keydown', (event) => this.#onKey(event));
    // Otherwise the box would lose the focus, and the list close, before the click lands.
    this.#results.addEventListener('mousedown', (event) => event.preventDefault());
    document.addEventListener('keydown', (event) => {
      if (event.key !== '/' || event.target === this.#input || event.metaKey) return;
      event.preventDefault();
      this.#input.focus();
    });
  }

  #onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown') this.#activate(this.#active + 1);
    else if (event.key === 'ArrowUp') this.#activate(this.#active - 1);
    else if (event.key === 'Enter') this.#choose(this.#shown[this.#active]);
    else if (event.key === 'Escape') this.#leave();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #update(): void {
    const query = this.#input.value.trim();
    const matches = query ? matchesOf(query, this.#beans) : [];
    this.#shown = matches.slice(0, MOST_SHOWN);
    this.#list.replaceChildren(...this.#shown.map((bean, index) => this.#optionFor(bean, index)));
    const count = matches.length > 0 ? counted(matches.length, 'match', 'matches') : 'No bean matches';
    part('match-count', HTMLElement).textContent =
      matches.length > MOST_SHOWN ? `The first ${MOST_SHOWN} of ${count}` : count;
    this.#setOpen(query !== '');
    this.#activate(0);
  }

  #optionFor(bean: Bean, index: number): HTMLElement {
    const option = element('li');
    option.id = `match-${index}`;
    option.setAttribute('role', 'option');
    option.append(
      element('span', 'name', bean.name),
      element('span', 'note', [...bean.aliases, bean.madeBy].join(' · ')),
    );
    option.addEventListener('click', () => this.#choose(bean));
    return option;
  }

  #activate(index: number): void {
    const options = [...this.#list.children];
    this.#active = (index + options.length) % Math.max(1, options.length);
    const active = options[this.#active];
    for (const option of options) option.setAttribute('aria-selected', String(option === active));
    this.#input.setAttribute('aria-activedescendant', active?.id ?? '');
    active?.scrollIntoView({ block: 'nearest' });
  }

  #choose(bean: Bean | undefined): void {
    if (!bean) return;
    this.#leave();
    this.#onSelect(bean);
  }

  #leave(): void {
    this.#input.value = '';
    this.#input.blur();
  }

  #setOpen(isOpen: boolean): void {
    this.#results.hidden = !isOpen;
    this.#input.setAttribute('aria-expanded', String(isOpen));
  }
}

/** The best first. */
function matchesOf(query: string, beans: readonly Bean[]): Bean[] {
  const sought = query.toLowerCase();
  const ranked = beans.map((bean) => {
    const names = [bean.name, ...bean.aliases].map((name) => name.toLowerCase());
    const rank = [
      bean.name === query,
      names.includes(sought),
      names.some((name) => name.startsWith(sought)),
      names.some((name) => name.includes(sought)),
      bean.madeBy.toLowerCase().includes(sought),
    ].indexOf(true);
    return { bean, rank };
  });
  return ranked
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ bean }) => bean);
}

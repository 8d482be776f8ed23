import { element, part } from './elements.js';
import type { Bean, Link } from './network.js';

/** The side panel. */
export class Details {
  readonly #panel = part('details', HTMLElement);
  readonly #onSelect: (bean: Bean) => void;
  readonly #onClose: () => void;

  constructor(onSelect: (bean: Bean) => void, onClose: () => void) {
    this.#onSelect = onSelect;
    this.#onClose = onClose;
  }

  show(bean: Bean): void {
    const close = element('button', 'close', '×');
    close.setAttribute('aria-label', 'Close');
    close.addEventListener('click', this.#onClose);
    this.#panel.replaceChildren(
      close,
      element('h2', '', bean.name),
      termsOf('facts', [
        ['Made by', bean.madeBy || 'nothing'],
        ['Aliases', bean.aliases.join(', ') || 'none'],
        ['Scope', bean.scope],
        ['Lazy', bean.lazy ? 'yes' : 'no'],
        ['Abstract', bean.abstract ? 'yes' : 'no'],
        ['Defined at', bean.place],
      ]),
      section(
        'values',
        'Values',
        bean.values.length,
        termsOf(
          '',
          bean.values.map(({ target, value }) => [target, value]),
        ),
      ),
      section('needs', 'Needs', bean.needs.length, this.#listOf(bean.needs, 'to')),
      section('needed-by', 'Needed by', bean.neededBy.length, this.#listOf(bean.neededBy, 'from')),
    );
    this.#panel.hidden = false;
    this.#panel.scrollTop = 0;
    // The button that had the focus may be gone, and Tab should lead on to the neighbours.
    this.#panel.focus({ preventScroll: true });
  }

  hide(): void {
    this.#panel.hidden = true;
  }

  #listOf(links: readonly Link[], end: 'from' | 'to'): HTMLElement {
    const list = element('ul');
    for (const link of links) {
      const note = [link.kind === 'needs' ? '' : link.kind, ...link.via].filter(Boolean);
      const button = element('button');
      button.append(element('span', 'name', link[end].name), element('span', 'note', [...new Set(note)].join(' · ')));
      button.addEventListener('click', () => this.#onSelect(link[end]));
      list.appendChild(element('li')).append(button);
    }
    return list;
  }
}

function section(id: string, title: string, count: number, content: HTMLElement): HTMLElement {
  const made = element('section');
  made.id = id;
  made.appendChild(element('h3', '', title)).append(element('span', 'note', count.toLocaleString('en')));
  if (count > 0) made.append(content);
  return made;
}

function termsOf(className: string, terms: readonly (readonly [string, string])[]): HTMLElement {
  const list = element('dl', className);
  for (const [term, text] of terms) list.append(element('dt', '', term), element('dd', '', text));
  return list;
}

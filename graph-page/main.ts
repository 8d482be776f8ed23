import type { Graph } from '../lib/tooling/graph/graph-model.js';
import { part } from './elements.js';
import { Explorer } from './explorer.js';
import { networkOf, type Network } from './network.js';
import { Search } from './search.js';
import { counted } from './wording.js';

const ZOOM_STEP = 1.5;

function explore(network: Network): void {
  const explorer = new Explorer(network);
  new Search(network.beans, (bean) => explorer.select(bean));
  const buttons = {
    whole: () => explorer.showWhole(),
    wider: () => explorer.widenBy(1),
    narrower: () => explorer.widenBy(-1),
    'zoom-in': () => explorer.zoomBy(ZOOM_STEP),
    'zoom-out': () => explorer.zoomBy(1 / ZOOM_STEP),
    fit: () => explorer.fit(),
  };
  for (const [id, action] of Object.entries(buttons)) part(id, HTMLButtonElement).addEventListener('click', action);
  document.addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') explorer.deselect();
  });
}

const network = networkOf(JSON.parse(part('graph-data', HTMLScriptElement).text) as Graph);
part('count', HTMLElement).textContent =
  `${counted(network.beans.length, 'bean')} · ${counted(network.links.length, 'dependency', 'dependencies')}`;
if (network.beans.length > 0) {
  explore(network);
} else {
  part('empty', HTMLElement).hidden = false;
  document.body.classList.add('empty');
}

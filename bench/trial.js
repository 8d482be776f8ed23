// One contestant, one workload, one process. It checks the wiring, and prints its figure.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { checkProperties, checkSingletons, checkTrees, expect, layers, SHAPES } from './graphs.js';

const { method, entry, module, settings, folder, shape, count } = JSON.parse(process.argv[2]);

const loadContestant = () => import(`./contestants/${module}.js`);
const loadBeans = async () => (await import(pathToFileURL(path.join(folder, 'beans.mjs')).href)).beans;

async function wire() {
  const beans = await loadBeans();
  return { beans, get: await (await loadContestant())[entry](beans, folder, settings) };
}

const BATCH_MS = 20;
/** The engine need not build objects that nothing keeps. */
const kept = { last: undefined };

/** Nanoseconds for one call of `get`: the best of several batches, after as many to warm up. */
function timeCalls(get, keys) {
  const batch = (rounds) => {
    let found = 0;
    const begun = performance.now();
    for (let round = 0; round < rounds; round++)
      for (const key of keys) if ((kept.last = get(key)) !== undefined) found++;
    const elapsed = performance.now() - begun;
    expect(found === rounds * keys.length, 'a look-up gave nothing');
    return elapsed;
  };
  let rounds = 1;
  while (batch(rounds) < BATCH_MS) rounds *= 2;
  const times = Array.from({ length: 12 }, () => batch(rounds));
  return (Math.min(...times.slice(6)) * 1e6) / (rounds * keys.length);
}

function heapInUse() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const METHODS = {
  async lookUp() {
    const { beans, get } = await wire();
    const keys = new Map(beans.map(({ name, type }) => [name, entry === 'singletonsByClass' ? type : name]));
    checkSingletons(layers(count), (name) => get(keys.get(name)));
    return timeCalls(get, [...keys.values()]);
  },

  async tree() {
    const { beans, get } = await wire();
    const graph = beans.map((bean) => ({ ...bean, className: bean.type.name }));
    const root = beans.at(-1).name;
    const time = timeCalls(get, [root]);
    checkTrees(graph, get(root), get(root));
    return time;
  },

  async coldStart() {
    const begun = performance.now();
    const { beans, get } = await wire();
    for (const { name } of beans) get(name);
    const elapsed = performance.now() - begun;
    checkSingletons(layers(count), get);
    return elapsed;
  },

  async parallelStart() {
    const [beans, contestant] = [await loadBeans(), await loadContestant()];
    const begun = performance.now();
    const get = await contestant[entry](beans.map(({ name, type }) => ({ name, make: () => sleep(50, new type()) })));
    const elapsed = performance.now() - begun;
    for (const { name, type } of beans) expect(get(name) instanceof type, name);
    return elapsed;
  },

  /** Timed from outside. */
  async wholeProcess() {
    const get = await (await loadContestant())[entry](folder);
    const graph = SHAPES[shape](count);
    checkSingletons(graph, get, { isMinified: entry === 'fromBundle' });
    checkProperties(graph, get);
  },

  async memory() {
    const [beans, contestant] = [await loadBeans(), await loadContestant()];
    const before = heapInUse();
    const get = await contestant[entry](beans, folder, settings);
    for (const { name } of beans) get(name);
    const retained = heapInUse() - before;
    checkSingletons(layers(count), get);
    return retained / count;
  },
};

console.log(JSON.stringify({ figure: await METHODS[method]() }));

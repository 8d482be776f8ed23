// Usage: npm run bench -- [--rounds N] [WORKLOAD...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { writeBundle } from './bundling.js';
import { writeFixture } from './fixtures.js';
import { SHAPES } from './graphs.js';
import { median } from './median.js';
import { CONTESTANTS, WORKLOADS } from './workloads.js';

const TRIAL = fileURLToPath(new URL('trial.js', import.meta.url));

function runTrial({ method, entry, shape, count }, { module, settings }, folder) {
  const flags = method === 'memory' ? ['--expose-gc'] : [];
  const trial = JSON.stringify({ method, entry, shape, count, module, settings, folder });
  const begun = performance.now();
  const output = execFileSync(process.execPath, [...flags, TRIAL, trial], { encoding: 'utf8' });
  return method === 'wholeProcess' ? performance.now() - begun : JSON.parse(output).figure;
}

/** The contestants take turns, so that a busy moment of the machine falls on all of them. */
function race(workload, rounds, folder) {
  const runners = CONTESTANTS.filter(
    ({ name, entries }) => entries.includes(workload.entry) && !workload.without.includes(name),
  ).map((contestant) => ({ contestant, figures: [] }));
  for (let round = 0; round < rounds; round++)
    for (const { contestant, figures } of runners) figures.push(runTrial(workload, contestant, folder));
  return runners.map(({ contestant, figures }) => ({ name: contestant.name, figures, figure: median(figures) }));
}

function report({ title, unit, ratio, ratioToHand, limit }, results) {
  const [own, byHand, ...peers] = results;
  const best = Math.min(...peers.map(({ figure }) => figure));
  const shown = (figure) => figure.toFixed(figure < 100 ? 1 : 0);
  console.log(`\n${title}`);
  for (const { name, figure, figures } of results.toSorted((a, b) => a.figure - b.figure)) {
    const spread = `${shown(Math.min(...figures))} to ${shown(Math.max(...figures))}`;
    console.log(
      `  ${name.padEnd(26)}${shown(figure).padStart(8)} ${unit}${(figure / best).toFixed(2).padStart(8)}   (${spread})`,
    );
  }
  const judge = (target, most) => console.log(`  Target: at most ${target}. ${own.figure <= most ? 'Met' : 'Missed'}.`);
  if (ratio) judge(`${ratio} of the best peer`, ratio * best);
  if (ratioToHand) judge(`${ratioToHand} of the script by hand`, ratioToHand * byHand.figure);
  if (limit) judge(`${limit} ${unit}`, limit);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '9' } },
});
const rounds = Number(values.rounds);
const ids = WORKLOADS.map(({ id }) => id);
if (!Number.isInteger(rounds) || rounds < 1 || positionals.some((id) => !ids.includes(id))) {
  console.error(`Usage: npm run bench -- [--rounds N] [${ids.join(' | ')}]...`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
console.log(`The median of ${rounds} processes, its ratio to the best peer's, and the range.`);
const root = mkdtempSync(path.join(os.tmpdir(), 'beanwire-bench-'));
try {
  for (const workload of WORKLOADS.filter(({ id }) => positionals.length === 0 || positionals.includes(id))) {
    const folder = path.join(root, workload.id);
    writeFixture(folder, SHAPES[workload.shape](workload.count));
    const bundleSize = workload.entry === 'fromBundle' ? writeBundle(folder) : undefined;
    report(workload, race(workload, rounds, folder));
    if (bundleSize) console.log(`  beanwire's bundle has ${Math.round(bundleSize / 1000)} KB.`);
  }
} finally {
  rmSync(root, { recursive: true });
}

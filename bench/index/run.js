// Usage: npm run bench:index
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from '../median.js';
import { PACKAGES, writeProject } from './project.js';

const MODULES = 500;
const ROUNDS = 5;
const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const PRINT_PEAK = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

function runIndex(folder) {
  const begun = performance.now();
  const output = execFileSync(process.execPath, ['--import', PRINT_PEAK, COMMAND, 'index'], { cwd: folder });
  const seconds = (performance.now() - begun) / 1000;
  const written = readFileSync(path.join(folder, 'META-INF/beanwire.index.json'), 'utf8');
  const { modules, packages } = JSON.parse(written);
  assert.equal(Object.keys(modules).length, MODULES);
  for (const name of Object.keys(PACKAGES)) assert.ok(packages[name]?.exports, `${name} is not in the index`);
  return { seconds, memory: Number(/(\d+)\s*$/.exec(output)[1]) / 1024, size: written.length / 1024 };
}

function report(title, figures, unit, limit) {
  const [middle, least, most] = [median(figures), Math.min(...figures), Math.max(...figures)];
  const target = limit ? ` Target: at most ${limit} ${unit}. ${middle <= limit ? 'Met' : 'Missed'}.` : '';
  console.log(`  ${title}: ${middle.toFixed(1)} ${unit} (${least.toFixed(1)} to ${most.toFixed(1)}).${target}`);
}

console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
console.log(
  `'beanwire index' for ${MODULES} modules and ten packages: the median of ${ROUNDS} processes, and the range.`,
);
const folder = mkdtempSync(path.join(os.tmpdir(), 'beanwire-bench-'));
try {
  writeProject(folder, MODULES);
  const runs = Array.from({ length: ROUNDS }, () => runIndex(folder));
  const all = (name) => runs.map((run) => run[name]);
  report('Whole process', all('seconds'), 's', 10);
  report('Peak memory', all('memory'), 'MB', 1024);
  report('The index', all('size'), 'KB');
} finally {
  rmSync(folder, { recursive: true });
}

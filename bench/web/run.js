// Usage: npm run bench:web -- [--rounds N]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { parseArgs } from 'node:util';
import autocannon from 'autocannon';
import { median } from '../median.js';
import { SERVERS } from './servers.js';

const LOAD = { connections: 50, headers: { 'x-tenant': 'acme' }, expectBody: '{"hello":"acme"}' };
const [WARM_UP, SECONDS] = [2, 4];
const TARGET = 0.85;

async function trial(name) {
  const server = fork(new URL('serve.js', import.meta.url), [name]);
  const cpuTime = async () => {
    server.send('usage');
    const [{ user, system }] = await once(server, 'message');
    return user + system;
  };
  try {
    const url = `${(await once(server, 'message'))[0]}/greeting`;
    await autocannon({ ...LOAD, url, duration: WARM_UP });
    const before = await cpuTime();
    const { requests, duration, errors, mismatches, non2xx } = await autocannon({ ...LOAD, url, duration: SECONDS });
    if (errors + mismatches + non2xx > 0) throw new Error(`${name} has given wrong answers.`);
    return { rate: requests.total / duration, cpu: ((await cpuTime()) - before) / requests.total };
  } finally {
    server.kill();
  }
}

const rounds = Number(parseArgs({ options: { rounds: { type: 'string', default: '9' } } }).values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) {
  console.error('Usage: npm run bench:web -- [--rounds N]');
  process.exit(2);
}

const trials = new Map(Object.keys(SERVERS).map((name) => [name, []]));
for (let round = 0; round < rounds; round++) for (const [name, own] of trials) own.push(await trial(name));

const ratesOf = (name) => trials.get(name).map(({ rate }) => Math.round(rate));
// Round by round, since a shared machine may change its pace between rounds.
const shareOf = (name) => median(ratesOf(name).map((rate, round) => rate / ratesOf('Fastify')[round]));
console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
console.log(
  `The median of ${rounds} processes, its ratio to Fastify's, the server's CPU time for a request, and the range.`,
);
for (const [name, own] of trials) {
  const rates = ratesOf(name);
  const cpu = median(own.map((each) => each.cpu)).toFixed(1);
  const figures = `${median(rates).toFixed(0).padStart(7)} requests/s${shareOf(name).toFixed(2).padStart(7)}${cpu.padStart(7)} µs`;
  console.log(`  ${name.padEnd(32)}${figures}   (${Math.min(...rates)} to ${Math.max(...rates)})`);
}
console.log(`  Target: at least ${TARGET} of Fastify. ${shareOf('beanwire') >= TARGET ? 'Met' : 'Missed'}.`);
console.log(`  Target: ahead of NestJS. ${shareOf('beanwire') > shareOf('NestJS') ? 'Met' : 'Missed'}.`);

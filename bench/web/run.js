// Usage: npm run bench:web -- [--rounds N] [--profile]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { parseArgs } from 'node:util';
import autocannon from 'autocannon';
import { median } from '../median.js';
import { sharesOf } from './profile.js';
import { SERVERS } from './servers.js';

const LOAD = { connections: 50, headers: { 'x-tenant': 'acme' }, expectBody: '{"hello":"acme"}' };
const [WARM_UP, SECONDS] = [2, 4];
const TARGET = 0.85;

const { values: options } = parseArgs({
  options: { rounds: { type: 'string', default: '9' }, profile: { type: 'boolean' } },
});
const rounds = Number(options.rounds);

async function trial(name) {
  const server = fork(new URL('serve.js', import.meta.url), [name]);
  const ask = async (command) => {
    server.send(command);
    return (await once(server, 'message'))[0];
  };
  const cpuTime = async () => {
    const { user, system } = await ask('usage');
    return user + system;
  };
  try {
    const url = `${(await once(server, 'message'))[0]}/greeting`;
    await autocannon({ ...LOAD, url, duration: WARM_UP });
    if (options.profile) await ask('startProfile');
    const before = await cpuTime();
    const { requests, duration, errors, mismatches, non2xx } = await autocannon({ ...LOAD, url, duration: SECONDS });
    if (errors + mismatches + non2xx > 0) throw new Error(`${name} has given wrong answers.`);
    const cpu = ((await cpuTime()) - before) / requests.total;
    const shares = options.profile && sharesOf((await ask('stopProfile')).profile);
    return { rate: requests.total / duration, cpu, shares };
  } finally {
    server.kill();
  }
}

if (!Number.isInteger(rounds) || rounds < 1) {
  console.error('Usage: npm run bench:web -- [--rounds N] [--profile]');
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
  for (const part of Object.keys(own[0].shares ?? {})) {
    const percent = 100 * median(own.map(({ shares }) => shares[part]));
    console.log(`      ${part.padEnd(28)}${percent.toFixed(1).padStart(7)} % of its CPU time`);
  }
}
console.log(`  Target: at least ${TARGET} of Fastify. ${shareOf('beanwire') >= TARGET ? 'Met' : 'Missed'}.`);
console.log(`  Target: ahead of NestJS. ${shareOf('beanwire') > shareOf('NestJS') ? 'Met' : 'Missed'}.`);

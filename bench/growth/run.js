// Loads inputs of one size and of ten times that size, each in a process of its own, and shows how the cost grows.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const ROUNDS = 3;
const SPRING = 'http://www.springframework.org/schema';
const beans = (body) => `<beans xmlns:p="${SPRING}/p" xmlns:context="${SPRING}/context">${body}</beans>`;
const times = (count, piece) => Array.from({ length: count }, (_, at) => piece(at)).join('\n');
const reading = (file) => beans(`<context:property-placeholder location="${file}"/>`);

/** Each gives its files for a size. The first is the one that is loaded. */
const INPUTS = [
  [
    'A text value, in bytes',
    2_400_000,
    (size) => ({
      'beans.xml': beans(
        `<bean class="Object"><property name="a"><value>${'A'.repeat(size)}</value></property></bean>`,
      ),
    }),
  ],
  [
    'An attribute, in bytes',
    2_400_000,
    (size) => ({ 'beans.xml': beans(`<bean class="Object" p:a="${'A'.repeat(size)}"/>`) }),
  ],
  [
    'Properties of one bean',
    4_000,
    (size) => ({
      'beans.xml': beans(`<bean class="Object">${times(size, (at) => `<property name="a${at}" value="x"/>`)}</bean>`),
    }),
  ],
  [
    'The same, as p: attributes',
    4_000,
    (size) => ({ 'beans.xml': beans(`<bean class="Object" ${times(size, (at) => `p:a${at}="x"`)}/>`) }),
  ],
  [
    'The same, in a properties file',
    4_000,
    (size) => ({ 'beans.properties': `it.(class)=Object\n${times(size, (at) => `it.a${at}=x`)}` }),
  ],
  [
    'The same, overridden by a child',
    4_000,
    (size) => {
      const properties = times(size, (at) => `<property name="a${at}" value="x"/>`);
      return {
        'beans.xml': beans(
          `<bean id="base" class="Object" abstract="true">${properties}</bean><bean parent="base">${properties}</bean>`,
        ),
      };
    },
  ],
  [
    'Missing keys, among as many others',
    2_000,
    (size) => ({
      'beans.xml': beans(
        `<context:property-placeholder location="a.properties"/>${times(size, (at) => `<bean class="Object" p:a="\${missing.${at}}"/>`)}`,
      ),
      'a.properties': times(size, (at) => `present.${at}=x`),
    }),
  ],
  ['Keys in YAML', 4_000, (size) => ({ 'beans.xml': reading('a.yml'), 'a.yml': times(size, (at) => `a${at}: x`) })],
  ['Keys in INI', 4_000, (size) => ({ 'beans.xml': reading('a.ini'), 'a.ini': times(size, (at) => `a${at} = x`) })],
  ['Keys in .env', 4_000, (size) => ({ 'beans.xml': reading('.env'), '.env': times(size, (at) => `A${at}="x"`) })],
];

const TRIAL = `
  const { loadContext } = await import(${JSON.stringify(new URL('../../dist/index.js', import.meta.url).href)});
  const begun = performance.now();
  await loadContext(process.argv[1]).catch((error) => {
    if (error.problems?.[0].code !== 'unresolved-placeholder') throw error;
  });
  console.log(JSON.stringify([performance.now() - begun, process.resourceUsage().maxRSS / 1024]));`;

function measure(files) {
  const folder = mkdtempSync(path.join(tmpdir(), 'beanwire-growth-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
    const args = ['--max-old-space-size=512', '--input-type=module', '-e', TRIAL, Object.keys(files)[0]];
    const runs = Array.from({ length: ROUNDS }, () =>
      JSON.parse(execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' })),
    );
    const [time, memory] = runs.sort((a, b) => a[0] - b[0])[Math.floor(ROUNDS / 2)];
    return `${Math.round(time)} ms, ${Math.round(memory)} MB`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

console.log('| Input | Size | At that size | At ten times the size |\n| --- | --- | --- | --- |');
for (const [title, size, filesOf] of INPUTS)
  console.log(
    `| ${title} | ${size.toLocaleString('en')} | ${measure(filesOf(size))} | ${measure(filesOf(10 * size))} |`,
  );

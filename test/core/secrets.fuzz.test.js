import { writeFileSync } from 'node:fs';
import { BeansError, loadContext } from 'beanwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { beanwire } from '../support/command.js';
import { beans, folderWith, recorder } from '../support/fixtures.js';

const MARKER = 'Zebra7quartz';
const SEED = 1223;

/** In each, `«...»` is the name that makes the marker a secret. Damage leaves that name alone. */
const FILES = [
  ['a.properties', `db.host=x\ndb.«password»=${MARKER}\ndb.port=1\n`],
  ['a.properties', `db.«password»=first\\\n  ${MARKER}\ndb.port=1\n`],
  ['a.ini', `[db]\nhost = x\n«password» = "${MARKER}"\nport = 1\n`],
  ['a.ini', `«[credentials]»\nbilling = ${MARKER}\n[db]\nport = 1\n`],
  ['a.env', `DB_HOST=x\nDB_«PASSWORD»=${MARKER}\nDB_PORT=1\n`],
  ['a.env', `DB_«PASSWORD»="-----BEGIN-----\n${MARKER}\n${MARKER}==\n-----END-----"\nDB_PORT=1\n`],
  ['a.yml', `db:\n  host: x\n  «password»: ${MARKER}\n  port: 1\n`],
  ['a.yml', `db:\n  «password»: |\n    first\n    ${MARKER}\n  port: 1\n`],
  ['a.yml', `db:\n  «credentials»:\n«      »billing: '${MARKER}'\n«      »all: [one, ${MARKER}]\n  port: 1\n`],
  ['a.json', `{\n  "db": {\n    "«password»": "${MARKER}",\n    "port": 1\n  }\n}\n`],
  ['a.json', `{ "db": { "«credentials»": {\n"billing": "${MARKER}"\n}, "port": 1 } }\n`],
  [
    'a.xml',
    `<properties>\n<entry key="db.«password»">${MARKER}</entry>\n<entry key="db.port">1</entry>\n</properties>\n`,
  ],
  ['more.xml', `<beans>\n<bean class="Object">\n<property name="«password»" value="${MARKER}"/>\n</bean>\n</beans>\n`],
  [
    'more.xml',
    `<beans>\n<bean class="Object"><property name="«password»">\n<value>${MARKER}</value>\n</property></bean>\n</beans>\n`,
  ],
  ['more.properties', `it.(class)=Object\nit.«password»=${MARKER}\nit.port=1\n`],
];

const INSERTIONS = [...`"'\`<>&{}[]@*!%|#:=,\\\t\n“\0`.split(''), '\\u', '${', '#{', '- ', ': '];
const damage = fc.record({
  at: fc.nat(999),
  removes: fc.constantFrom(0, 0, 1, 1, 2, Infinity),
  inserts: fc.constantFrom('', '', '', ...INSERTIONS),
});
const cases = fc.noBias(fc.tuple(fc.constantFrom(...FILES), fc.array(damage, { minLength: 1, maxLength: 2 })));

function damaged(text, damages) {
  // The secret name and the marker are each one piece, which is never cut in two.
  const pieces = text.match(new RegExp(`«[^»]*»|${MARKER}|[^]`, 'g'));
  for (const { at, removes, inserts } of damages) {
    const start = at % pieces.length;
    const names =
      removes === Infinity ? [] : pieces.slice(start, start + removes).filter((piece) => piece.startsWith('«'));
    pieces.splice(start, removes, ...names, inserts);
  }
  return pieces.join('').replace(/[«»]/g, '');
}

/** Each key of the file is used wrongly, so that a file which can still be read gives problems about its values. */
function projectWith(name, text) {
  const use = name.startsWith('more')
    ? `<import resource="${name}"/>`
    : `<context:property-placeholder location="${name}"/>`;
  const keys = ['db.password', 'db.credentials.billing', 'credentials.billing', 'db.credentials.all'];
  const values = keys.map(
    (key) => `<bean class="Object"><property name="a"><value type="int">\${${key}:1}</value></property></bean>`,
  );
  return folderWith({ [name]: text, 'beans.xml': beans(use + values.join('\n')) });
}

describe('a marker under a secret key', () => {
  it('is in no message, hint, excerpt or warning, whatever the damage to its file', async () => {
    const projects = new Map(FILES.map(([name]) => [name, projectWith(name, '')]));
    let problems = 0;
    await fc.assert(
      fc.asyncProperty(cases, async ([[name, text], damages]) => {
        const [at, logger] = [projects.get(name), recorder()];
        writeFileSync(at(name), damaged(text, damages));
        const error = await loadContext(at('beans.xml'), { logger }).then(
          (context) => context.close(),
          (thrown) => thrown,
        );
        if (error) expect(error).to.be.instanceOf(BeansError);
        problems += Number(Boolean(error));
        expect([error?.stack, JSON.stringify(error?.problems), ...logger.warnings].join('\n')).not.to.include(MARKER);
      }),
      { seed: SEED, numRuns: 1500 },
    );
    expect(problems).to.be.above(750);
  });

  it("is not in the commands' output", async () => {
    const commands = ['check', 'check --format json', 'list', 'graph', 'explain Object#0'];
    for (const [number, [[name, text], damages]] of fc.sample(cases, { seed: SEED, numRuns: 10 }).entries()) {
      const { stdout, stderr } = await beanwire(
        projectWith(name, damaged(text, damages)),
        `${commands[number % commands.length]} beans.xml`,
      );
      expect(stdout + stderr)
        .to.match(/bean|Object|problem/)
        .and.not.include(MARKER);
    }
  });
});

describe('a secret that shows by its form', () => {
  const forms = [
    `jdbc:oracle:thin:shop/${MARKER}@host:1521/main`,
    `shop:${MARKER}@tcp(host:3306)/main`,
    `jdbc:sqlserver://host;password=${MARKER}`,
    `Bearer ${MARKER}`,
    `dump --password ${MARKER} --all`,
  ];
  for (const form of forms) {
    it(`is masked in ${form.replace(MARKER, '...')}`, async () => {
      const at = folderWith({
        'beans.xml': beans(
          `<bean class="Object"><property name="a"><value type="int">${form}</value></property></bean>`,
        ),
      });
      const { message } = await loadContext(at('beans.xml')).catch((error) => error);
      expect(message).to.include('****').and.not.include(MARKER);
    });
  }
});

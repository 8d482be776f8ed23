import { BeansError } from '../../index.js';
import { ISOLATIONS, type Isolation } from '../contracts.js';
import type { SavepointStep } from '../units/savepoints.js';
import type { PgQuery } from './driver.js';

/** What a query does to the transaction that it is sent in. */
export type Control =
  | { readonly kind: 'BEGIN'; readonly isolation: Isolation; readonly readOnly: boolean }
  | { readonly kind: 'COMMIT' | 'ROLLBACK' }
  | { readonly kind: 'ordinary'; readonly savepoints: readonly SavepointStep[] };

const ORDINARY: Control = { kind: 'ordinary', savepoints: [] };
const MAY_CONTROL = /\b(begin|start|commit|end|rollback|abort|prepare|savepoint)\b/i;

/** @throws BeansError if the query would end the transaction in a way that a savepoint cannot stand for. */
export function controlOf(query: PgQuery): Control {
  const text: unknown = typeof query === 'string' ? query : (Object(query) as { text?: unknown }).text;
  if (typeof text !== 'string' || !MAY_CONTROL.test(text)) return ORDINARY;
  const controls = statementsIn(text).map(classify);
  if (controls.length === 1) return controls[0] ?? ORDINARY;
  const savepoints = controls.flatMap((control) => {
    if (control.kind === 'ordinary') return control.savepoints;
    throw refusal(`${control.kind} among other statements`, 'Send each of them by itself.');
  });
  return { kind: 'ordinary', savepoints };
}

export function refusal(statement: string, remedy: string): Error {
  return BeansError.of({
    code: 'wrong-transaction',
    message: `${statement} is refused, since it would take the running transaction out of beanwire's hands.`,
    hint: `${remedy} Or run it in a method with the propagation 'NOT_SUPPORTED'.`,
  });
}

function classify(statement: string): Control {
  if (statement.startsWith('SAVEPOINT ')) return savepointStep('set', statement);
  if (/^(BEGIN|START TRANSACTION)\b/.test(statement)) {
    const isolation = ISOLATIONS.find((each) => statement.includes(`LEVEL ${each.replace('_', ' ')}`)) ?? 'DEFAULT';
    return { kind: 'BEGIN', isolation, readOnly: statement.includes('READ ONLY') };
  }
  if (statement.startsWith('PREPARE TRANSACTION ?'))
    throw refusal('PREPARE TRANSACTION', 'Use a client of the pool itself.');
  const [, verb, rest = ''] = /^(COMMIT|END|ROLLBACK|ABORT)(?: WORK| TRANSACTION)?(?: (.*))?$/.exec(statement) ?? [];
  if (verb === undefined) return ORDINARY;
  if (rest === 'AND CHAIN') throw refusal(`${verb} AND CHAIN`, 'Send BEGIN after it.');
  if (rest.startsWith('TO ')) return savepointStep('undo', statement);
  // Anything else is about a prepared transaction or is no SQL, and the server refuses both.
  if (rest !== '' && rest !== 'AND NO CHAIN') return ORDINARY;
  return { kind: verb === 'COMMIT' || verb === 'END' ? 'COMMIT' : 'ROLLBACK' };
}

function savepointStep(action: SavepointStep['action'], statement: string): Control {
  const name = statement.slice(statement.lastIndexOf(' ') + 1).replace(/^\?/, '');
  return { kind: 'ordinary', savepoints: [{ action, name }] };
}

/** The next word, or the start of something to skip. */
const TOKEN = /--|\/\*|[Ee]'|['";]|\$(?:[A-Za-z_\x80-\uffff][\w\x80-\uffff]*)?\$|[\w\x80-\uffff][\w$\x80-\uffff]*/g;
/** More than any control statement has. */
const MOST_WORDS = 16;

/** The first words of each statement, in capitals, without comments, with `?` for a quoted text and in front of a quoted name. */
function statementsIn(text: string): string[] {
  const statements: string[][] = [[]];
  /** Within the body of a function in SQL's own syntax, which has semicolons and ends with END, as a CASE does. */
  let depth = 0;
  let previous = '';
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const [token] = match;
    const end = endOfSkipped(token, text, TOKEN.lastIndex);
    if (end !== undefined) TOKEN.lastIndex = end;
    if (token === '--' || token === '/*') continue;
    const quoted = token === '"' ? text.slice(match.index + 1, (end ?? 0) - 1).replaceAll(' ', '_') : '';
    const word = (end === undefined ? token : `?${quoted}`).toUpperCase();
    const words = statements.at(-1) ?? [];
    if ((word === 'ATOMIC' && previous === 'BEGIN' && words[0] === 'CREATE') || (word === 'CASE' && depth > 0)) depth++;
    else if (word === 'END' && depth > 0) depth--;
    if (word === ';' && depth === 0) statements.push([]);
    else if (words.length < MOST_WORDS) words.push(word);
    previous = word;
  }
  return statements.filter((words) => words.length > 0).map((words) => words.join(' '));
}

/** Where the comment or quoted text that this token opens ends. A doubled quote reads as two texts, which does as well. */
function endOfSkipped(token: string, text: string, from: number): number | undefined {
  if (token === '/*') return endOf(/\/\*|\*\//g, text, from, (mark) => (mark === '/*' ? 1 : -1));
  if (token === '--') return endOf(/[\n\r]/g, text, from, () => -1);
  if (token === "E'" || token === "e'") return endOf(/\\[^]|''|'/g, text, from, (mark) => (mark === "'" ? -1 : 0));
  if (!/^['"$]/.test(token)) return undefined;
  const close = text.indexOf(token, from);
  return close === -1 ? text.length : close + token.length;
}

function endOf(marks: RegExp, text: string, from: number, depthChange: (mark: string) => number): number {
  marks.lastIndex = from;
  for (let depth = 1, match; (match = marks.exec(text));)
    if ((depth += depthChange(match[0])) === 0) return marks.lastIndex;
  return text.length;
}

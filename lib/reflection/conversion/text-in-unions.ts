// Decides what text becomes where its target takes several types. The declared types decide, and never the text alone.
import { didYouMean } from '../../core/errors/suggest.js';
import { quotedList } from '../../core/text/words.js';
import { isBooleanText, Misfit, parseBoolean } from './scalars.js';
import type { ValueType } from './value-type.js';

/** What text is tried as, in this order. Text that could be anything comes after all of these. */
const SCALARS: readonly ValueType['kind'][] = ['number', 'bigint', 'boolean', 'date', 'url'];

/** These are given as beans or as tables, so that text is for them only where the union has nothing else. */
const NOT_TEXT: readonly ValueType['kind'][] = ['function', 'class', 'object', 'map', 'unloaded', 'instance'];

export function chooseConstant(text: string, constants: ReadonlyMap<string, unknown>): unknown {
  if (constants.has(text.trim())) return constants.get(text.trim());
  const flag = isBooleanText(text) ? parseBoolean(text) : undefined;
  if (flag !== undefined && constants.get(String(flag)) === flag) return flag;
  throw new Misfit(`one of ${quotedList(constants.keys(), 'or')}`, didYouMean(text, constants.keys()));
}

/** @throws Misfit, StillLoading */
export function textAsOneOf(
  text: string,
  alternatives: readonly ValueType[],
  convert: (type: ValueType) => unknown,
): unknown {
  const constants = new Map(alternatives.flatMap((type) => (type.kind === 'choice' ? [...type.constants] : [])));
  const others = alternatives.filter(({ kind }) => kind !== 'choice');
  const has = (wanted: ValueType['kind']): boolean => others.some(({ kind }) => kind === wanted);
  const takesText = has('string') || has('unknown');
  if (takesText && has('boolean') && isBooleanText(text)) return parseBoolean(text);

  const rank = ({ kind }: ValueType): number => (SCALARS.includes(kind) ? SCALARS.indexOf(kind) : SCALARS.length);
  const fromText = others.filter(({ kind }) => !NOT_TEXT.includes(kind)).sort((a, b) => rank(a) - rank(b));
  const tried = fromText.length > 0 || constants.size > 0 ? fromText : others.filter(({ kind }) => kind !== 'class');
  const attempts = [
    () => chooseConstant(text, constants),
    ...(takesText ? [() => text] : tried.map((type) => () => convert(type))),
  ];
  const misfits: Misfit[] = [];
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      misfits.push(error);
    }
  }
  const [ofConstants, ...ofOthers] = misfits;
  const expected = [...new Set(ofOthers.map((misfit) => misfit.expected))];
  if (constants.size > 0) expected.push(`${expected.length > 0 ? '' : 'one of '}${quotedList(constants.keys(), 'or')}`);
  throw new Misfit(expected.join(', or ') || 'a class', ofConstants?.hint ?? ofOthers[0]?.hint, ofOthers[0]?.cause);
}

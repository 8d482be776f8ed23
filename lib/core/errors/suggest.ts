import lazy from '../runtime/lazy-packages.cjs';

/** The candidates that could be what the user meant to type, nearest first. */
export function nearMatches(word: string, candidates: Iterable<string>): string[] {
  const { distance } = lazy.levenshtein();
  const typed = word.toLowerCase();
  const letters = (text: string): string => text.split('').sort().join('');
  const tolerance = Math.min(3, Math.max(1, Math.floor(typed.length / 3)));
  const near = new Map<string, number>();
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - typed.length) > tolerance) continue;
    const known = candidate.toLowerCase();
    const edits = distance(typed, known);
    // Two swapped letters are one slip of the fingers.
    const slips = edits === 2 && letters(typed) === letters(known) ? 1 : edits;
    if (slips <= tolerance && slips < typed.length) near.set(candidate, slips);
  }
  return [...near].sort((a, b) => a[1] - b[1]).map(([candidate]) => candidate);
}

export function closest(word: string, candidates: Iterable<string>): string | undefined {
  return nearMatches(word, candidates)[0];
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const match = closest(word, candidates);
  return match === undefined ? undefined : `Did you mean '${match}'?`;
}

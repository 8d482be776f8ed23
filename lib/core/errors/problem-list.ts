import { placeKey } from '../places/source.js';
import { plural } from '../text/words.js';
import { errorOf, findingsOf, type BeansError } from './beans-error.js';
import type { Finding } from './problem.js';

/** Collects problems across reading, post-processing and linking, so that the user gets them all at once. */
export class ProblemList {
  readonly #findings = new Map<string, Finding>();
  readonly #explained = new Set<string>();
  #definitionsLost = false;

  get size(): number {
    return this.#findings.size;
  }

  /** Whether some definitions could not be read, so that a missing bean proves nothing. */
  get definitionsLost(): boolean {
    return this.#definitionsLost;
  }

  add(...findings: readonly Finding[]): void {
    for (const finding of findings) {
      // It only says that code which a check was told to leave alone has been left alone.
      if (finding.code === 'not-loaded') continue;
      const place = finding.source ? placeKey(finding.source) : '';
      if (this.#explained.has(place) || (this.#definitionsLost && mayFollowFromLoss(finding))) continue;
      this.#findings.set(`${place} ${finding.message}`, finding);
    }
  }

  /** Adds what a caught `BeansError` reports. Any other error is thrown on. */
  absorb(error: unknown): void {
    const findings = findingsOf(error);
    if (!findings) throw error;
    for (const finding of findings) this.add(finding);
  }

  forget(isIrrelevant: (finding: Finding) => boolean): void {
    for (const [key, finding] of this.#findings) if (isIrrelevant(finding)) this.#findings.delete(key);
  }

  noteLostDefinitions(): void {
    this.#definitionsLost = true;
  }

  /** Whatever a later step finds at a place that already has a problem only follows from it, and is dropped. */
  endStep(): void {
    for (const { source } of this.#findings.values()) if (source) this.#explained.add(placeKey(source));
  }

  toError(): BeansError {
    return errorOf(
      inFileOrder([...this.#findings.values()]),
      `${plural(this.size, 'problem')} in the bean definitions`,
    );
  }

  throwIfAny(): void {
    if (this.size > 0) throw this.toError();
  }
}

/** What was lost may have been a bean, a scope's configurer, or the configurer of a placeholder. */
function mayFollowFromLoss({ code, message }: Finding): boolean {
  if (code === 'no-such-bean' || code === 'no-such-scope') return true;
  return (code === 'bad-value' || code === 'no-such-class') && message.includes('${');
}

function inFileOrder(findings: Finding[]): Finding[] {
  const files = new Map([...new Set(findings.map(({ source }) => source?.file))].map((file, index) => [file, index]));
  const rank = ({ source }: Finding): number => files.get(source?.file) ?? 0;
  return findings.sort(
    (a, b) =>
      rank(a) - rank(b) ||
      (a.source?.line ?? 0) - (b.source?.line ?? 0) ||
      (a.source?.column ?? 0) - (b.source?.column ?? 0),
  );
}

import { errorOf, findingsOf } from '../../../core/errors/beans-error.js';
import type { Finding } from '../../../core/errors/problem.js';
import type { SourceText } from '../../../core/places/source.js';
import { syntaxProblem } from './syntax-error.js';

const MOST_PROBLEMS = 100;

/**
 * The problems in the syntax of one file. It decides which of them end the scan, by throwing.
 * A `tolerant` scan guesses what was meant and goes on, at the risk of problems that only follow from a wrong guess.
 */
export class SyntaxProblems {
  readonly findings: Finding[] = [];

  constructor(
    private readonly file: SourceText,
    private readonly tolerant: boolean,
  ) {}

  /** For a fault that leaves the structure clear. */
  add(offset: number, message: string, hint: string): void {
    this.#add(syntaxProblem(this.file, offset, message, hint), true);
  }

  /** For a fault after which the structure is a guess. */
  addStructural(offset: number, message: string, hint: string): void {
    this.#add(syntaxProblem(this.file, offset, message, hint), this.tolerant);
  }

  /** Adds what a caught error reports. */
  absorb(error: unknown, isStructural: boolean): void {
    const [finding] = findingsOf(error) ?? [];
    if (!finding || finding.code === 'limit-exceeded') throw error;
    this.#add(finding, this.tolerant || (finding.code === 'xml-syntax' && !isStructural));
  }

  #add(finding: Finding, mayGoOn: boolean): void {
    if (!mayGoOn || this.findings.length >= MOST_PROBLEMS) throw errorOf([finding]);
    this.findings.push(finding);
  }
}

import type { Source } from '../places/source.js';

/** The stable name of a kind of problem. docs/errors.md explains each. */
export type ProblemCode =
  | 'abstract-bean'
  | 'ambiguous-bean'
  | 'async-bean'
  | 'bad-annotation'
  | 'bad-argument'
  | 'bad-definition'
  | 'bad-encoding'
  | 'bad-expression'
  | 'bad-index'
  | 'bad-message'
  | 'bad-option'
  | 'bad-pointcut'
  | 'bad-profile'
  | 'bad-property'
  | 'bad-request'
  | 'bad-route'
  | 'bad-schedule'
  | 'bad-schema'
  | 'bad-session'
  | 'bad-value'
  | 'class-load-failed'
  | 'commit-unknown'
  | 'constructor-cycle'
  | 'creation-failed'
  | 'dependency-cycle'
  | 'duplicate-name'
  | 'external-entity'
  | 'failed'
  | 'handler-failed'
  | 'import-cycle'
  | 'inactive-scope'
  | 'invalid-xml'
  | 'limit-exceeded'
  | 'missing-peer'
  | 'no-such-bean'
  | 'no-such-class'
  | 'no-such-message'
  | 'no-such-method'
  | 'no-such-property'
  | 'no-such-resource'
  | 'no-such-scope'
  | 'not-compiled'
  | 'not-loaded'
  | 'parent-cycle'
  | 'properties-syntax'
  | 'rolled-back'
  | 'scope-mismatch'
  | 'strict'
  | 'task-rejected'
  | 'transaction-timeout'
  | 'typescript-syntax'
  | 'unknown-attribute'
  | 'unknown-element'
  | 'unknown-format'
  | 'unknown-namespace'
  | 'unknown-types'
  | 'unresolved-placeholder'
  | 'wrong-state'
  | 'wrong-transaction'
  | 'wrong-type'
  | 'xml-syntax';

/** One thing that is wrong, as a `BeansError` lists it. A problem with no place has no `file`, `line` or `column`. */
export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** What to do about it. */
  readonly hint?: string;
}

/** A problem as an extension states it. */
export interface ProblemReport {
  /** `failed` by default. */
  readonly code?: ProblemCode;
  readonly message: string;
  /** The place of an element, an annotation or a definition. */
  readonly source?: Source;
  readonly hint?: string;
  readonly cause?: unknown;
}

/** A problem as the code that finds it states it. */
export interface Finding {
  readonly code: ProblemCode;
  readonly message: string;
  readonly source?: Source;
  /** A function where the remedy takes a search, which is then made only for problems that get printed. */
  readonly hint?: string | (() => string | undefined);
  /** Whether a post-processor that throws it has only found a fault, and has not left any of its own work undone. */
  readonly isReport?: boolean;
  readonly cause?: unknown;
}

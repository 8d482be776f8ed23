import { AsyncLocalStorage } from 'node:async_hooks';
import { attribute, errorOf, findingsOf, type BeansError } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import { MASK } from '../../core/errors/secrets.js';
import type { Source } from '../../core/source.js';
import type { Task } from '../../core/task.js';
import { capitalize } from '../../core/words.js';
import { partsOf } from '../definition/bean-value.js';
import { visitDefinition } from '../definition/visit.js';
import { isSecret } from '../link/fitting.js';
import type { BeanPlan } from '../link/plan.js';
import type { Creation } from './creation.js';

const LONGEST_CHAIN_SHOWN = 8;

/**
 * Calls the user's code on behalf of a bean. That code may ask the container for more beans, so it is
 * remembered whose code is running: a cycle through it is then seen as one, and does not deadlock.
 */
export class UserCode {
  /** The last promise that a creation had to wait for, for messages. */
  lastWait: { readonly label: string; readonly step: string } | undefined;
  #running: Creation | undefined;
  readonly #acrossAwaits = new AsyncLocalStorage<Creation>();
  #asyncRequests = 0;

  /** The creation on whose behalf the calling code runs, if it is still under way. */
  current(): Creation | undefined {
    const creation = this.#running ?? (this.#asyncRequests > 0 ? this.#acrossAwaits.getStore() : undefined);
    return creation?.ended ? undefined : creation;
  }

  /** Follows callbacks across their awaits while a task runs. That slows all promises, so it is turned off after. */
  *followingAwaits<T>(task: Task<T>): Task<T> {
    this.#asyncRequests++;
    try {
      return yield* task;
    } finally {
      if (--this.#asyncRequests === 0) this.#acrossAwaits.disable();
    }
  }

  /** `step` completes "'pool' failed in ...". A promise is waited for. */
  *run<T>(creation: Creation, step: string, code: () => T, source?: Source): Task<Awaited<T>> {
    try {
      const result = this.enter(creation, code);
      if (!(result instanceof Promise)) return result as Awaited<T>;
      this.lastWait = { label: creation.plan.label, step };
      return (yield result) as Awaited<T>;
    } catch (error) {
      throw creationFailure(
        creation.lineage().map(({ plan }) => plan),
        step,
        error,
        source,
      );
    }
  }

  /** As `run`, but the result and any error pass as they are. */
  enter<T>(creation: Creation, code: () => T): T {
    const outer = this.#running;
    this.#running = creation;
    try {
      return this.#asyncRequests > 0 ? this.#acrossAwaits.run(creation, code) : code();
    } finally {
      this.#running = outer;
    }
  }
}

/** `lineage` is the bean that failed, the one that needed it, and so on. */
export function creationFailure(
  lineage: readonly BeanPlan[],
  step: string,
  error: unknown,
  source?: Source,
): BeansError {
  const [plan, ...requesters] = lineage;
  if (findingsOf(error)?.every((finding) => finding.source)) return error as BeansError;
  const activity = `${capitalize(plan?.label ?? 'a bean')} failed in ${step}`;
  const secrets = lineage.flatMap(secretsOf);
  const explain = (finding: Finding): Finding => ({
    ...finding,
    message: secrets.reduce((message, secret) => message.replaceAll(secret, MASK), finding.message),
    hint: finding.hint ?? neededBy(requesters),
  });
  return errorOf(attribute(error, 'creation-failed', activity, source ?? plan?.definition.source).map(explain));
}

function neededBy(requesters: readonly BeanPlan[]): string | undefined {
  const labels = [...new Set(requesters.map(({ label }) => label))];
  if (labels.length === 0) return undefined;
  const shown = labels.slice(0, LONGEST_CHAIN_SHOWN).join(', for ');
  return `It was being built for ${shown}${labels.length > LONGEST_CHAIN_SHOWN ? ', and so on' : ''}.`;
}

/** The secret values that a bean was given, which its own error message may well repeat. */
function secretsOf({ definition }: BeanPlan): string[] {
  const secrets: string[] = [];
  visitDefinition(definition, {
    value(value, name) {
      if (value.kind === 'text')
        secrets.push(...partsOf(value).flatMap((part) => (isSecret({ name }, [part]) ? [part.text] : [])));
    },
  });
  // Masking every 'a' in a message would hide nothing and spoil the rest.
  return secrets.filter((secret) => secret.trim().length >= 4);
}

import { errorOf, findingsOf, withLocation } from '../../../core/errors/beans-error.js';
import type { Finding } from '../../../core/errors/problem.js';
import { MASK } from '../../../core/errors/secrets.js';
import type { Source } from '../../../core/places/source.js';
import { capitalize } from '../../../core/text/words.js';
import type { BeanDefinition } from '../../definition/bean-definition.js';
import { partsOf } from '../../definition/bean-value.js';
import { visitDefinition } from '../../definition/visit.js';
import { isSecret } from '../../link/fitting.js';
import { Postponed } from './postponed.js';

const LONGEST_CHAIN_SHOWN = 8;

/** A bean as messages need it. One that the program registered ready-made has no definition. */
export interface Culprit {
  readonly label: string;
  readonly definition: BeanDefinition | undefined;
}

/** An object that the container makes for a bean says under this key whom messages should speak of. */
export const STANDS_FOR = Symbol('standsFor');

/**
 * Explains what a bean's own code threw. `lineage` is that bean, the one that needed it, and so on,
 * and `step` completes "'pool' failed in ...".
 */
export function beanFailure(
  [culprit, ...requesters]: readonly Culprit[],
  step: string,
  error: unknown,
  source?: Source,
): Error {
  if (error instanceof Postponed || findingsOf(error)?.every((finding) => finding.source)) return error as Error;
  const activity = `${capitalize(culprit?.label ?? 'a bean')} failed in ${step}`;
  const explain = (finding: Finding): Finding => ({
    ...finding,
    message: [culprit, ...requesters].reduce(
      (message, bean) => withoutSecrets(message, bean?.definition),
      finding.message,
    ),
    hint: finding.hint ?? neededBy(requesters),
  });
  return errorOf(withLocation(error, 'creation-failed', activity, source ?? culprit?.definition?.source).map(explain));
}

function neededBy(requesters: readonly Culprit[]): string | undefined {
  const labels = [...new Set(requesters.map(({ label }) => label))];
  if (labels.length === 0) return undefined;
  const shown = labels.slice(0, LONGEST_CHAIN_SHOWN).join(', for ');
  return `It was being built for ${shown}${labels.length > LONGEST_CHAIN_SHOWN ? ', and so on' : ''}.`;
}

/** Masks the secret values that a bean was given, which its own error message may well repeat. */
export function withoutSecrets(message: string, definition: BeanDefinition | undefined): string {
  let masked = message;
  if (!definition) return masked;
  visitDefinition(definition, {
    value(value, name) {
      for (const part of value.kind === 'text' ? partsOf(value) : []) {
        // Masking every 'a' in a message would hide nothing and spoil the rest.
        if (part.text.trim().length >= 4 && isSecret({ name }, [part])) masked = masked.replaceAll(part.text, MASK);
      }
    },
  });
  return masked;
}

import { whenLoaded } from '../../../core/async/loading.js';
import { settled, type Task } from '../../../core/async/task.js';
import { errorOf } from '../../../core/errors/beans-error.js';
import type { Limits } from '../../../core/errors/limits.js';
import { looksSecret } from '../../../core/errors/secrets.js';
import { capitalize } from '../../../core/text/words.js';
import type { Environment } from '../../../env/environment.js';
import { joinParts } from '../../../env/placeholder-resolver.js';
import type { Conversions } from '../../../reflection/conversion/conversions.js';
import { describeFault, language, type LinkedExpression } from '../../link/expression-linking.js';
import type { BeanNames } from '../../registry/bean-names.js';

export interface EvaluationRequest {
  readonly label: string;
  readonly bean: (name: string) => Task<unknown>;
  /** Runs the user's code on behalf of the bean that is being built, if any. */
  readonly enter?: (code: () => unknown) => unknown;
  readonly variables?: ReadonlyMap<string, unknown>;
}

/** Evaluates linked expressions among the beans of a context. */
export class ExpressionEvaluation {
  constructor(
    private readonly names: BeanNames,
    private readonly conversions: Conversions,
    private readonly limits: Limits,
  ) {}

  *evaluate(
    expression: LinkedExpression,
    { label, bean, enter = (code) => code(), variables = new Map() }: EvaluationRequest,
  ): Task<unknown> {
    const { evaluateTemplate, ExpressionFault } = language.get();
    const { conversions } = this;
    try {
      return yield* evaluateTemplate(expression.template, {
        hasBean: (name) => variables.has(name) || this.names.has(name),
        bean: (name) => (variables.has(name) && !this.names.has(name) ? settled(variables.get(name)) : bean(name)),
        type: (name) => expression.types.get(name) ?? { value: undefined, isInstance: () => false },
        variables,
        *invoke(fn, args, run) {
          const converted = yield* whenLoaded(() => conversions.convertArguments(fn, args, expression.source));
          return yield* settled(enter(() => run(converted)));
        },
      });
    } catch (error) {
      if (!(error instanceof ExpressionFault)) throw error;
      throw errorOf(
        describeFault(
          error,
          `${capitalize(label)} has an expression that failed`,
          expression,
          this.limits,
          this.#secretsNamedIn(expression),
        ),
      );
    }
  }

  /** The values of the secret keys that an expression quotes, as in `environment['db.password']`. */
  #secretsNamedIn({ parts }: LinkedExpression): string[] {
    const environment = this.names.provided.get('environment')?.() as Environment;
    const keys = (joinParts(parts).match(/[\w.-]+/g) ?? []).filter(looksSecret);
    const values = [...environment.getPropertySources()].flatMap((source) =>
      keys.map((key): unknown => source.getProperty(key)),
    );
    return values.filter((value): value is string => typeof value === 'string' && value !== '');
  }
}

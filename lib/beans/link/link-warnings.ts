import type { Warn } from '../../core/errors/logger.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { placeKey, type Source } from '../../core/places/source.js';
import { capitalize } from '../../core/text/words.js';
import type { ConversionListener, ValuePath } from '../../reflection/conversion/conversions.js';
import type { TableType } from '../../reflection/conversion/value-type.js';
import { describeGiving, originsOf, targetOfPart, type Injection } from './fitting.js';
import type { ValuePlan } from './plan.js';

/** A part of the value that a bean is given. */
export interface PartOfInjection {
  readonly whole: Injection;
  readonly path: ValuePath;
  readonly plan: ValuePlan;
}

/**
 * The warnings about the values of beans. Each is given once, although a bean may be linked several times, its
 * definition may be inherited, and creation converts what linking has tried out.
 */
export class LinkWarnings {
  readonly #given = new Set<string>();

  constructor(private readonly warn: Warn) {}

  /** `topic` tells it from the other warnings at its place. */
  once(topic: string, message: string, source: Source | undefined): void {
    this.#give(`${source && placeKey(source)} ${topic}`, message, source);
  }

  /** For a value that is passed on, although its target is declared to take something else. */
  passedOn(part: PartOfInjection, problem: string): void {
    const message = [problem, 'It is passed on as it is.', ...originsOf(part.plan)].join(' ');
    this.#give(keyOf(part), message, part.plan.source);
  }

  unknownOption(part: PartOfInjection, options: TableType, source: Source | undefined): void {
    const { label, target } = part.whole;
    const name = String(part.path.at(-1));
    const holder = targetOfPart(target, part.path.slice(0, -1)).description;
    const message = `${capitalize(label)} gives '${name}' to ${holder}, whose type has no such field.`;
    const suggestion = didYouMean(name, options.fields?.keys() ?? []);
    this.#give(keyOf(part), [message, suggestion, ...originsOf(part.plan)].filter(Boolean).join(' '), source);
  }

  /** Has nothing more said about this part. */
  excuse(part: PartOfInjection): void {
    this.#given.add(keyOf(part));
  }

  booleanStaysText(part: PartOfInjection, text: string): void {
    const { whole, path, plan } = part;
    const subject = describeGiving(text, { ...whole, target: targetOfPart(whole.target, path), plan });
    const remedies =
      "Declare the type and run 'beanwire index', or state it: #{...} around the value makes a boolean, " +
      'as does <value type="boolean">, and <value type="string"> keeps the text.';
    const message = `${subject} as text, since no type is known for it. Even 'false' counts as true there.`;
    this.#give(keyOf(part), [message, ...originsOf(plan), remedies].join(' '), plan.source);
  }

  /** For the conversion of `part`, whose own parts have no place but its own. */
  listenerFor(part: PartOfInjection): ConversionListener {
    const within = (path: ValuePath): PartOfInjection => ({ ...part, path: [...part.path, ...path] });
    return {
      misfit: (path, value, { expected, hint }) => {
        const inner = within(path);
        const giving = describeGiving(value, {
          ...part.whole,
          target: targetOfPart(part.whole.target, inner.path),
          plan: part.plan,
        });
        this.passedOn(inner, [`${giving}, which is declared to need ${expected}.`, hint].filter(Boolean).join(' '));
      },
      unknownOption: (path, name, options) => this.unknownOption(within([...path, name]), options, part.plan.source),
    };
  }

  #give(key: string, message: string, source: Source | undefined): void {
    if (this.#given.has(key)) return;
    // Under `strict` this throws, and has to do so again at the next attempt.
    this.warn(message, source);
    this.#given.add(key);
  }
}

function keyOf({ whole: { label, plan, target }, path }: PartOfInjection): string {
  return `${plan.source ? placeKey(plan.source) : label} ${target.description} ${path.join('.')}`;
}

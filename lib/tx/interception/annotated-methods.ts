import { types } from 'node:util';
import type { AdvisedMethod } from '../../aop/index.js';
import {
  BeansError,
  MergedAnnotations,
  type Class,
  type ConfigurableBeanFactory,
  type MergedAnnotation,
  type ProblemReport,
} from '../../index.js';
import { Transactional } from '../annotations.js';
import { faultIn, secondsIn } from '../attributes.js';
import type { TransactionAttributes } from '../contracts.js';
import type { Managers } from './managers.js';

type Use = MergedAnnotation<TransactionAttributes & { value: string; timeoutString?: string }>;

/** How a method is to be run. */
export interface Rule {
  readonly manager: string;
  readonly attributes: TransactionAttributes;
}

/** Reads `@Transactional`. */
export class AnnotatedMethods {
  constructor(
    private readonly factory: ConfigurableBeanFactory,
    private readonly managers: Managers,
    private readonly defaultManager: string,
  ) {}

  /** @throws BeansError for a fault in the annotation. */
  ruleFor({ type, methodName, annotations }: AdvisedMethod): Rule | undefined {
    const own = annotations.get(Transactional);
    const use = own ?? MergedAnnotations.from(type).get(Transactional);
    const read = use && this.#read(use, type, own ? methodName : 'constructor');
    if (read && 'message' in read) throw BeansError.of(read);
    return read;
  }

  /** Each use in a class. Its own annotation counts as its constructor's. */
  readAll(type: Class): (Rule | ProblemReport)[] {
    const onClass = MergedAnnotations.from(type).getAll(Transactional);
    return [
      ...[...MergedAnnotations.methodsWith(type, Transactional)].map(([member, use]) => this.#read(use, type, member)),
      ...onClass.map((use) => this.#read(use, type, 'constructor')),
    ];
  }

  #read({ attributes: written, source }: Use, type: Class, member: string | symbol): Rule | ProblemReport {
    const { value, timeoutString = '' } = written;
    const attributes =
      timeoutString === ''
        ? written
        : { ...written, timeout: secondsIn(this.factory.resolveEmbeddedValue(timeoutString)) };
    const fault = faultOfPlace(type, member) ?? faultIn(attributes);
    if (fault !== undefined) return { code: 'bad-annotation', message: fault, source };
    const manager = this.managers.choose(value, this.defaultManager);
    const problem = this.managers.problemOf(manager, '@Transactional');
    return problem ? { ...problem, source } : { manager, attributes };
  }
}

function faultOfPlace(type: Class, member: string | symbol): string | undefined {
  const prototype = type.prototype as object;
  if (typeof member !== 'string' || !(member in prototype))
    return '@Transactional needs a public method of the instance, since only those calls pass the proxy.';
  return types.isGeneratorFunction(Reflect.get(prototype, member))
    ? '@Transactional cannot stand on a generator, whose code runs after its call has ended.'
    : undefined;
}

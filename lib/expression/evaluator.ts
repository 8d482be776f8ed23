import { call, settled, type Task } from '../core/async/task.js';
import { findingsOf, messageOf } from '../core/errors/beans-error.js';
import { describeKind, isProducer, type Producer } from '../core/runtime/objects.js';
import { parseInRadix } from '../reflection/loading/java-wrappers.js';
import { isConstructor } from '../reflection/source/signature.js';
import { constructJavaUrl } from './java-urls.js';
import { findMethod, findProperty, MemberError, readIndexed, readProperty } from './members.js';
import { applyBinary, applyUnary } from './operators.js';
import { ExpressionFault, type Expression, type Step, type Template } from './syntax-tree.js';
import { entriesIn, isNothing, itemsIn, joinedText, truthOf } from './values.js';

/** What an expression can reach. */
export interface Surroundings {
  hasBean(name: string): boolean;
  bean(name: string): Task<unknown>;
  /** What a name in `T(...)`, `new` or `instanceof` stands for. */
  type(name: string): { readonly value: unknown; readonly isInstance: (value: unknown) => boolean };
  readonly variables: ReadonlyMap<string, unknown>;
  /** Runs a user's function with its arguments converted, and waits for its promise. */
  invoke(fn: Producer, args: readonly unknown[], run: (args: readonly unknown[]) => unknown): Task<unknown>;
}

/** The item that a selection or projection is at. There is none at the top level. */
type Scope = { readonly item: unknown } | undefined;

/**
 * Interprets a template. One expression alone gives its value, and anything else gives text.
 * @throws ExpressionFault, or the BeansError of a bean that it needs
 */
export function* evaluateTemplate({ pieces }: Template, surroundings: Surroundings): Task<unknown> {
  const evaluator = new Evaluator(surroundings);
  const values: unknown[] = [];
  for (const piece of pieces)
    values.push(typeof piece === 'string' ? piece : yield* evaluator.evaluate(piece, undefined));
  return values.length === 1 ? values[0] : values.map((value) => joinedText(value ?? '')).join('');
}

class Evaluator {
  constructor(private readonly surroundings: Surroundings) {}

  /** JavaScript's `undefined` is Java's null here. */
  *evaluate(node: Expression, scope: Scope): Task<unknown> {
    return (yield* at(node, call(this.#valueOf(node, scope)))) ?? null;
  }

  *#valueOf(node: Expression, scope: Scope): Task<unknown> {
    const { surroundings } = this;
    switch (node.kind) {
      case 'literal':
        return node.value;
      case 'list':
        return yield* this.#all(node.items, scope);
      case 'map': {
        const map = new Map<unknown, unknown>();
        for (const [key, value] of node.entries)
          map.set(yield* this.evaluate(key, scope), yield* this.evaluate(value, scope));
        return map;
      }
      case 'bean':
        return yield* this.#bean(node.name);
      case 'name':
        return scope ? readProperty(scope.item, node.name) : yield* this.#bean(node.name);
      case 'call':
        return scope
          ? yield* this.#method(scope.item, node.name, node.args, scope)
          : yield* this.#contextMethod(node.name, node.args);
      case 'variable':
        return node.name === 'this' && scope
          ? scope.item
          : surroundings.variables.get(node.name === 'this' ? 'root' : node.name);
      case 'type':
        return surroundings.type(node.name).value;
      case 'instanceof':
        return surroundings.type(node.name).isInstance(yield* this.evaluate(node.operand, scope));
      case 'new':
        return yield* this.#construct(node.name, yield* this.#all(node.args, scope));
      case 'unary':
        return applyUnary(node.operator, yield* this.evaluate(node.operand, scope));
      case 'binary':
        return applyBinary(
          node.operator,
          yield* this.evaluate(node.left, scope),
          yield* this.evaluate(node.right, scope),
        );
      case 'logical': {
        const left = yield* this.evaluate(node.left, scope);
        if (node.operator === '?:')
          return left === null || left === '' ? yield* this.evaluate(node.right, scope) : left;
        return truthOf(left) === (node.operator === 'or')
          ? truthOf(left)
          : truthOf(yield* this.evaluate(node.right, scope));
      }
      case 'ternary':
        return yield* this.evaluate(
          truthOf(yield* this.evaluate(node.test, scope)) ? node.ifTrue : node.ifFalse,
          scope,
        );
      case 'chain': {
        let value = yield* this.evaluate(node.start, scope);
        for (const step of node.steps) {
          if (step.safe && isNothing(value)) return null;
          value = yield* at(step, this.#step(value, step, scope));
        }
        return value;
      }
    }
  }

  *#step(target: unknown, step: Step, scope: Scope): Task<unknown> {
    switch (step.kind) {
      case 'property':
        return readProperty(target, step.name);
      case 'method':
        return yield* this.#method(target, step.name, step.args, scope);
      case 'index':
        return readIndexed(target, yield* this.#index(target, step.index, scope));
      default:
        return yield* this.#eachItem(target, step.kind, step.body);
    }
  }

  /** As in Spring, a bare name is the key itself on a map, and otherwise may be a bean even inside a selection. */
  *#index(target: unknown, index: Expression, scope: Scope): Task<unknown> {
    if (index.kind !== 'name') return yield* this.evaluate(index, scope);
    if (entriesIn(target)) return index.name;
    return yield* this.evaluate(index, scope && findProperty(scope.item, index.name) ? scope : undefined);
  }

  *#eachItem(target: unknown, kind: 'all' | 'first' | 'last' | 'project', body: Expression): Task<unknown> {
    const entries = entriesIn(target);
    const items = entries ? Array.from(entries, ([key, value]) => ({ key, value })) : itemsIn(target);
    if (!items) throw new MemberError(`It needs a list, a set or a map, but has ${describeKind(target)}.`);
    const results: unknown[] = [];
    for (const item of items) {
      const result = yield* this.evaluate(body, { item });
      if (kind === 'project') results.push(result);
      else if (truthOf(result) && results.push(item) && kind === 'first') break;
    }
    if (kind === 'project' || (kind === 'all' && !entries)) return results;
    if (kind !== 'all' && (!entries || results.length === 0)) return results.at(-1);
    const kept = (kind === 'all' ? results : results.slice(-1)) as { key: unknown; value: unknown }[];
    return new Map(kept.map(({ key, value }) => [key, value]));
  }

  *#method(target: unknown, name: string, argNodes: readonly Expression[], scope: Scope): Task<unknown> {
    const args = yield* this.#all(argNodes, scope);
    const { fn, isOwn } = findMethod(target, name);
    const run = (given: readonly unknown[]): unknown => Reflect.apply(fn, target, given);
    return isOwn ? yield* this.surroundings.invoke(fn, args, run) : run(args);
  }

  *#contextMethod(name: string, argNodes: readonly Expression[]): Task<unknown> {
    const beanName = String((yield* this.#all(argNodes, undefined))[0]);
    if (name === 'containsObject') return this.surroundings.hasBean(beanName);
    if (name === 'getObject') return this.surroundings.hasBean(beanName) ? yield* this.#bean(beanName) : null;
    throw new MemberError(
      `There is no function '${name}'.`,
      'Call a method of a bean, or a static one: T(Math).max(1, 2)',
    );
  }

  #construct(name: string, args: readonly unknown[]): Task<unknown> {
    const { value: type } = this.surroundings.type(name);
    if (!isProducer(type)) throw new MemberError(`'${name}' is not a class.`);
    if (name.startsWith('java.net.')) return settled(constructJavaUrl(name.endsWith('URI'), args));
    if (type === BigInt && args.length > 1) return settled(parseInRadix(args[0], Number(args[1])));
    return this.surroundings.invoke(type, args, (given): unknown =>
      isConstructor(type) ? Reflect.construct(type, given) : Reflect.apply(type, undefined, given),
    );
  }

  #bean(name: string): Task<unknown> {
    if (!this.surroundings.hasBean(name)) throw new MemberError(`There is no bean '${name}'.`);
    return this.surroundings.bean(name);
  }

  *#all(nodes: readonly Expression[], scope: Scope): Task<unknown[]> {
    const values: unknown[] = [];
    for (const node of nodes) values.push(yield* this.evaluate(node, scope));
    return values;
  }
}

/** Gives a failure the place of the innermost node. The failure of another bean has its own. */
function* at<T>(node: { readonly at: number }, task: Task<T>): Task<T> {
  try {
    return yield* task;
  } catch (error) {
    const findings = findingsOf(error);
    if (error instanceof ExpressionFault || findings?.every(({ source }) => source)) throw error;
    const details = error instanceof MemberError ? { hint: error.hint } : { cause: error };
    throw new ExpressionFault(findings?.[0]?.message ?? messageOf(error), node.at, details);
  }
}

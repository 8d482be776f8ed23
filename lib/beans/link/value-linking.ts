import { didYouMean } from '../../core/errors/suggest.js';
import type { Source } from '../../core/places/source.js';
import { describeKind } from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import type { TextPart } from '../../env/placeholder-resolver.js';
import { builtInTypeNames, typeNamed } from '../../reflection/conversion/type-names.js';
import type { ValueType } from '../../reflection/conversion/value-type.js';
import { scopeOf } from '../definition/bean-definition.js';
import { partsOf, type BeanValue, type TextValue } from '../definition/bean-value.js';
import { factsOf, type BeanFacts } from './bean-facts.js';
import { hasExpression, linkExpression } from './expression-linking.js';
import type { LinkScope } from './link-scope.js';
import { referenceTo, textPlan, type BeanPlan, type Reference, type Target, type ValuePlan } from './plan.js';

export type LinkInnerBean = (owner: LinkScope, value: BeanValue & { kind: 'bean' }) => BeanPlan | undefined;

/** Turns the values of one definition into plans. */
export class ValueLinker {
  constructor(
    private readonly scope: LinkScope,
    private readonly linkInnerBean: LinkInnerBean,
  ) {}

  link(value: BeanValue): ValuePlan {
    const source = value.source ?? this.scope.source;
    switch (value.kind) {
      case 'text':
        return this.#text(value, source);
      case 'reference':
        if (value.name.includes('#{') && hasExpression(partsOf(value)))
          return this.#expression(partsOf(value), undefined, source, true);
        if (!value.toParent && isOwnSingleton(this.scope, value.name)) return referenceTo(value.name, source);
        checkLifetime(this.scope, value.name, source, value.toParent);
        return linkReference(this.scope, value.name, 'refers to', source, value.toParent);
      case 'idref':
        if (hasExpression(partsOf(value))) return this.#expression(partsOf(value), undefined, source, false);
        checkExists(this.scope, value.name, 'names', source);
        return textPlan(value.name, source);
      case 'bean': {
        const plan = this.linkInnerBean(this.scope, value);
        return plan ? { kind: 'bean', plan, source } : { kind: 'constant', value: null, source };
      }
      case 'list':
        return { kind: 'list', items: value.items.map((item) => this.link(item)), source };
      case 'set':
        return { kind: 'set', items: withoutRepeatedText(value.items).map((item) => this.link(item)), source };
      case 'map':
      case 'props': {
        const entries = value.entries.map((entry) => ({ key: this.link(entry.key), value: this.link(entry.value) }));
        return { kind: value.kind, entries, source };
      }
      case 'object':
        return { kind: 'constant', value: value.value, source };
      default:
        this.scope.report({
          code: 'bad-definition',
          message: `${capitalize(this.scope.label)} has ${describeKind(value satisfies never)} where a BeanValue belongs.`,
          hint: 'Add values with new BeanDefinitionBuilder(definition).addPropertyValue(name, value).',
        });
        return { kind: 'constant', value: null, source };
    }
  }

  #text(value: TextValue, source: Source | undefined): ValuePlan {
    const type = value.type === undefined ? undefined : linkType(this.scope, value.type, source);
    if (value.text.includes('#{') && hasExpression(partsOf(value)))
      return this.#expression(partsOf(value), type, source, false);
    return { kind: 'text', text: value.text, type, parts: value.parts && partsOf(value), source };
  }

  #expression(
    parts: readonly TextPart[],
    type: ValueType | undefined,
    source: Source | undefined,
    namesBean: boolean,
  ): ValuePlan {
    const linked = linkExpression(this.scope, parts, source);
    return linked ? { kind: 'expression', ...linked, type, namesBean } : { kind: 'constant', value: null, source };
  }
}

/** So each item of the plan has the position that it will have in the Set. */
function withoutRepeatedText(items: readonly BeanValue[]): BeanValue[] {
  const keyOf = (item: BeanValue): unknown =>
    item.kind === 'text' && !item.text.includes('#{') ? `${item.type}:${item.text}` : item;
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

export function linkType(scope: LinkScope, name: string, source: Source | undefined): ValueType | undefined {
  const before = scope.findings.length;
  const activity = (): string => `${capitalize(scope.label)} cannot use the type '${name}'`;
  const type = scope.attempt(() => typeNamed(name, scope.services.classes, source), activity, source);
  const hint = type ? undefined : didYouMean(name, builtInTypeNames());
  if (hint !== undefined)
    scope.findings.push(...scope.findings.splice(before).map((finding) => ({ ...finding, hint })));
  return type;
}

/** `verb` completes "'orders' ... a bean 'pool'". */
export function linkReference(
  scope: LinkScope,
  name: string,
  verb: string,
  source: Source | undefined,
  toParent = false,
): Reference {
  const { names } = scope.services;
  const subject = `${capitalize(scope.label)} ${verb}`;
  if (toParent && !names.parent) {
    const message = `${subject} a bean '${name}' of the parent context, but there is no parent context.`;
    scope.report({ code: 'no-such-bean', message, source, hint: "Pass one in the 'parent' option." });
  } else if (toParent && !names.parent?.has(name)) {
    const message = `${subject}, in the parent context, a bean '${name}', which is not defined.`;
    scope.report({ code: 'no-such-bean', message, source, hint: names.parent?.suggest(name) ?? 'Define it there.' });
  } else if (toParent || checkExists(scope, name, verb, source)) {
    const facts = factsBehind(scope, name, toParent);
    if (facts?.isAbstract) {
      const message = `${subject} the bean '${name}', which is abstract and is never built.`;
      scope.report({ code: 'abstract-bean', message, source, hint: `Refer to a bean with parent="${facts.name}".` });
    }
    if (name.startsWith('&') && facts?.isFactoryBean === false) {
      const message = `${subject} '${name}', but '${facts.name}' is not a FactoryBean.`;
      scope.report({ code: 'wrong-type', message, source, hint: "Leave out the '&'." });
    }
  }
  return { kind: 'reference', name, toParent, source };
}

/** The usual target of a reference, of which there is nothing to report. */
function isOwnSingleton({ services: { names } }: LinkScope, name: string): boolean {
  const definition = names.definitions.get(name);
  if (!definition || definition.abstract || definition.parentName !== undefined) return false;
  return scopeOf(definition) === 'singleton' && !names.definitions.aliases.get(name);
}

function factsBehind({ services }: LinkScope, name: string, toParent: boolean): BeanFacts | undefined {
  return toParent ? services.names.parent?.factsOf(name) : factsOf(services, name);
}

/** A singleton would keep the first bean of a shorter scope for good, and share it with all the others. */
export function checkLifetime(scope: LinkScope, name: string, source: Source | undefined, toParent = false): void {
  if (scope.beanScope !== 'singleton') return;
  const beanScope = factsBehind(scope, name, toParent)?.shorterScope;
  if (beanScope === undefined) return;
  scope.report({
    code: 'scope-mismatch',
    message: `${capitalize(scope.label)} is a singleton, and would keep one '${name}' beyond the end of its scope '${beanScope}'.`,
    source,
    hint: `Give '${name}' a scoped proxy, with <aop:scoped-proxy/> or @Scope({ value: '${beanScope}', proxyMode: 'targetClass' }). Or fetch it for each use, with lazy(...), provider(...) or a lookup-method.`,
  });
}

function checkExists(scope: LinkScope, name: string, verb: string, source: Source | undefined): boolean {
  const { names } = scope.services;
  const exists = names.has(name);
  if (!exists) scope.report(names.missing(name, `${capitalize(scope.label)} ${verb}`, source));
  return exists;
}

/** The value of an entry is secret if its key looks so. */
export function entryTarget(target: Target, key: ValuePlan): Target {
  return key.kind === 'text' ? { description: target.description, name: `${target.name ?? ''}[${key.text}]` } : target;
}

import { placeOf, type BeanDefinition } from '../../beans/definition/bean-definition.js';
import { partsOf, type BeanValue } from '../../beans/definition/bean-value.js';
import { visitDefinition } from '../../beans/definition/visit.js';
import type { Definitions } from '../../beans/registry/definitions.js';
import { withLocation } from '../../core/errors/beans-error.js';
import type { Limits } from '../../core/errors/limits.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Source } from '../../core/places/source.js';
import { joinParts, PlaceholderResolver, type TextPart } from '../../env/placeholder-resolver.js';
import type { PlaceholderSyntax } from '../../env/placeholder-syntax.js';
import type { PropertySource } from '../../env/property-source.js';

export interface PassSettings {
  readonly sources: readonly PropertySource[];
  readonly syntax: PlaceholderSyntax;
  readonly limits: Limits;
  readonly ignoreUnresolvable: boolean;
  readonly trimValues: boolean;
  readonly nullValue: string | null;
  /** Told of each key that was refused, or for which a default was taken. */
  readonly onUnanswered: (key: string, how: 'refusal' | 'default', source: Source | undefined) => void;
}

const NAME_FIELDS = ['parentName', 'beanClassName', 'factoryBeanName', 'factoryMethodName', 'scope'] as const;

/** One configurer's pass over the definitions. It goes on past a missing key, so that all are reported. */
export class PlaceholderPass {
  readonly findings: Finding[] = [];
  readonly #resolver: PlaceholderResolver;
  #missing: [key: string, problem: () => Finding][] = [];

  constructor(private readonly settings: PassSettings) {
    const onMissing = (key: string, problem: () => Finding): void => {
      if (!settings.ignoreUnresolvable) this.#missing.push([key, problem]);
    };
    this.#resolver = new PlaceholderResolver(settings.sources, { ...settings, onMissing });
  }

  resolveDefinition(name: string, root: BeanDefinition): void {
    const label = `'${name}'`;
    visitDefinition(root, {
      definition: (definition) => {
        for (const field of NAME_FIELDS) {
          const text = definition[field];
          if (text !== undefined)
            definition[field] = this.#resolveName(text, label, placeOf(definition, field) ?? root.source);
        }
      },
      value: (value, _target, owner) => this.#resolveValue(value, label, value.source ?? owner.source ?? root.source),
    });
  }

  resolveAliases(definitions: Definitions): void {
    for (const [alias, { name, source }] of definitions.aliases.entries()) {
      const [newName = name, newAlias = alias] = [name, alias].map((text) =>
        this.#resolveName(text, 'An alias', source),
      );
      if (newName === name && newAlias === alias) continue;
      definitions.removeAlias(alias);
      definitions.registerAlias(newName, newAlias, source);
    }
  }

  #resolveName(text: string, label: string, source: Source | undefined): string {
    return text.includes(this.settings.syntax.prefix)
      ? joinParts(this.#resolve([{ text }], label, source)).trim()
      : text;
  }

  #resolveValue(value: BeanValue, label: string, source: Source | undefined): void {
    if (value.kind !== 'text' && value.kind !== 'reference' && value.kind !== 'idref') return;
    const { syntax, trimValues, nullValue } = this.settings;
    const written = value.kind === 'text' ? value.text : value.name;
    if (!written.includes(syntax.prefix) && !trimValues && written !== nullValue) return;
    const resolved = this.#resolve(partsOf(value), label, source);
    value.parts = trimValues || value.kind !== 'text' ? trimmed(resolved) : resolved;
    const text = joinParts(value.parts);
    if (value.kind !== 'text') value.name = text;
    else if (text === nullValue) Object.assign(value, { kind: 'object', value: null });
    else value.text = text;
  }

  #resolve(parts: readonly TextPart[], label: string, source: Source | undefined): TextPart[] {
    const activity = `${label} has a placeholder that cannot be resolved`;
    try {
      const resolved = this.#resolver.resolveParts(parts);
      for (const { defaultFor } of resolved)
        if (defaultFor !== undefined) this.settings.onUnanswered(defaultFor, 'default', source);
      for (const [key, problem] of this.#missing) {
        this.settings.onUnanswered(key, 'refusal', source);
        const finding = problem();
        this.findings.push({ ...finding, message: `${activity}: ${finding.message}`, source });
      }
      return resolved;
    } catch (error) {
      this.findings.push(...withLocation(error, 'unresolved-placeholder', activity, source));
      return [...parts];
    } finally {
      this.#missing = [];
    }
  }
}

/** Resolves text that is in no definition: as the configurers have, in their order, or without any from the environment. */
export function resolveEmbedded(
  written: TextPart,
  configurers: readonly PassSettings[],
  environment: Pick<PassSettings, 'sources' | 'limits'>,
): TextPart[] {
  const passes: (typeof environment & Partial<PassSettings>)[] =
    configurers.length > 0 ? [...configurers] : [environment];
  return passes.reduce<TextPart[]>(
    (parts, settings) => {
      const resolver = new PlaceholderResolver(settings.sources, {
        ...settings,
        onMissing: settings.ignoreUnresolvable ? () => undefined : undefined,
      });
      const resolved = resolver.resolveParts(parts);
      return settings.trimValues ? trimmed(resolved) : resolved;
    },
    [written],
  );
}

function trimmed(parts: readonly TextPart[]): TextPart[] {
  const whole = joinParts(parts);
  const [start, end] = [whole.length - whole.trimStart().length, whole.trimEnd().length];
  let offset = 0;
  return parts.map((part) => {
    const text = part.text.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    offset += part.text.length;
    return { ...part, text, written: part.written ?? part.text };
  });
}

// Why a bean is there or not, from what was decided while the definitions were read.
import { componentName } from '../../annotations/component-definitions.js';
import { namesOf } from '../../annotations/configuration/bean-methods.js';
import { Bean, Import } from '../../annotations/decorators/configuration.js';
import { membersOf, MergedAnnotations } from '../../annotations/model/merged-annotations.js';
import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import { scopedTargetName } from '../../beans/proxies/scoped-proxy.js';
import { findingsOf } from '../../core/errors/beans-error.js';
import { displayPlace, withPlace, type Source } from '../../core/places/source.js';
import { isProducer, prototypeOf, type Class } from '../../core/runtime/objects.js';
import { splitNames } from '../../core/text/words.js';
import type { Decision } from '../../readers/inspection.js';
import type { XmlElement } from '../../readers/xml/document/xml-element.js';
import type { Examination } from '../examination/examination.js';

type Gate = Extract<Decision, { holds: boolean }>;

function describeGate(gate: Gate): string {
  if (gate.kind === 'profile') return withPlace(`profile="${gate.profile.value}"`, gate.profile.source);
  const where = `${gate.type.name}${gate.methodName === undefined ? '' : `.${gate.methodName}()`}`;
  return (
    withPlace(`${gate.annotation} on ${where}`, gate.source) + (gate.reason === undefined ? '' : `: ${gate.reason}`)
  );
}

function gatesOf({ journal }: Examination, holds: boolean): Gate[] {
  return journal.filter((decision): decision is Gate => decision.kind !== 'unread' && decision.holds === holds);
}

/** The profiles and conditions that have let a defined bean in. */
export function admittedBy(examination: Examination, name: string): string[] {
  const { definitions } = examination.parts.container;
  const definition = definitions.get(scopedTargetName(name)) ?? definitions.get(name);
  const owner = definitions.get(definition?.factoryBeanName ?? '');
  const type =
    (owner ?? definition)?.beanClass ??
    examination.parts.container.prediction.instanceType(definition?.factoryBeanName ?? name);
  const applies = (gate: Gate): boolean =>
    gate.kind === 'profile'
      ? [definition, owner].some((each: BeanDefinition | undefined) => each && gate.definitions.has(each))
      : gate.type === type && (gate.methodName === undefined || gate.methodName === definition?.factoryMethodName);
  return [...new Set(gatesOf(examination, true).filter(applies).map(describeGate))];
}

/** The definitions of a name that were left out, each with the profile or condition that did it. */
export function leftOut(examination: Examination, name: string): string[] {
  const lines = gatesOf(examination, false).flatMap((gate) => {
    const places =
      gate.kind === 'profile'
        ? placesInBlock(gate.block, name)
        : placesInClass(gate.type, gate.methodName, name, gate.source);
    return places.map((place) => `${displayPlace(place)}, by ${describeGate(gate)}`);
  });
  return [...new Set(lines)];
}

/** The imports, scans and excluded auto-configurations that were left out, of which nothing is known. */
export function unreadParts(examination: Examination): string[] {
  const within = (block: XmlElement): XmlElement[] =>
    block.children.flatMap((child) =>
      child.localName === 'beans'
        ? within(child)
        : ['import', 'component-scan'].includes(child.localName)
          ? [child]
          : [],
    );
  return gatesOf(examination, false).flatMap((gate) =>
    gate.kind === 'profile'
      ? within(gate.block).map(
          ({ tagName, source }) => `${withPlace(`<${tagName}>`, source)}, by ${describeGate(gate)}`,
        )
      : gate.methodName === undefined && membersOf(gate.type).length === 0
        ? [describeGate(gate)]
        : [],
  );
}

function placesInBlock(block: XmlElement, name: string): Source[] {
  return block.children.flatMap((child) => {
    if (child.localName === 'beans') return placesInBlock(child, name);
    const others = child.localName === 'alias' ? [child.getAttribute('alias')] : splitNames(child.getAttribute('name'));
    return [child.getAttribute('id').trim(), ...others].includes(name) ? [child.source] : [];
  });
}

function placesInClass(
  type: Class,
  methodName: string | undefined,
  name: string,
  source: Source,
  seen = new Set<Class>(),
): Source[] {
  if (seen.has(type)) return [];
  const methods = membersOf(type).filter(({ site }) => methodName === undefined || site.member === methodName);
  const made = methods.flatMap((member) =>
    namesOf(member).includes(name) ? (member.annotations.get(Bean)?.source ?? []) : [],
  );
  if (methodName !== undefined) return made;
  const annotations = MergedAnnotations.from(type);
  const imported = annotations
    .getAll(Import)
    .flatMap(({ attributes }) => attributes.value.filter((each) => isProducer(each) && prototypeOf(each)));
  return [
    ...(isNamed(type, name) ? [annotations.merged[0]?.source ?? source] : []),
    ...made,
    ...imported.flatMap((each) => placesInClass(each as Class, undefined, name, source, seen.add(type))),
  ];
}

function isNamed(type: Class, name: string): boolean {
  try {
    return componentName(type, undefined) === name;
  } catch (error) {
    if (findingsOf(error)) return false;
    throw error;
  }
}

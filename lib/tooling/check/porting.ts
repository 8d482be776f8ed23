// For a Java project's bean files: says what their classes have to be like in JavaScript.
import path from 'node:path';
import { placeOf, statedClassName, type BeanDefinition } from '../../beans/definition/bean-definition.js';
import { visitDefinition } from '../../beans/definition/visit.js';
import { INFERRED } from '../../beans/link/bean-linking.js';
import { whenLoaded } from '../../core/async/loading.js';
import { run } from '../../core/async/task.js';
import type { Finding } from '../../core/errors/problem.js';
import { displayPath, folderOf, placeKey, type Source } from '../../core/places/source.js';
import { kebabCase, plural, quotedList } from '../../core/text/words.js';
import { classpathModules, exportMark, isDottedName, simpleNamesOf } from '../../reflection/loading/class-search.js';
import { resolveModule } from '../../reflection/loading/module-import.js';
import type { Examination, Warning } from '../examination/examination.js';

/** All that the bean files ask of one class. */
interface Demands {
  readonly name: string;
  readonly source: Source | undefined;
  readonly definitions: BeanDefinition[];
  /** The methods that other beans are made by. */
  readonly factoryMethods: Set<string>;
}

/** Without code, what only that code could settle is no problem, but a note. */
export async function withPortingNotes(examination: Examination): Promise<{ findings: Finding[]; notes: Warning[] }> {
  const { parts, findings, journal } = examination;
  const demands = demandsOf(examination);
  if (parts.host.classes.loadsCode) {
    const byPlace = new Map(demands.map((each) => [each.source && placeKey(each.source), each]));
    const advised = (finding: Finding): Finding => {
      const wanted = finding.code === 'no-such-class' && finding.source && byPlace.get(placeKey(finding.source));
      if (!wanted || !isDottedName(wanted.name) || !wanted.name.includes('.')) return finding;
      return { ...finding, hint: () => `${hintOf(finding)}\n${describeDemands(wanted, examination)}`.trim() };
    };
    return { findings: findings.map(advised), notes: [] };
  }

  const notes: Warning[] = [];
  for (const each of demands) {
    if (!(await isMissing(each, examination))) continue;
    notes.push({
      message: `There is no JavaScript for the class '${each.name}'.`,
      source: each.source,
      hint: describeDemands(each, examination),
    });
  }
  const unread = journal.filter((decision) => decision.kind === 'unread');
  for (const { what, source } of unread) {
    const hint = what.includes('component-scan')
      ? 'A port has to supply its components.'
      : 'A port has to supply its handler, or plain beans in its place.';
    notes.push({ message: `${what} cannot be read without code, and is not checked.`, source, hint, isExempt: true });
  }
  const mayHaveMoreBeans = unread.length > 0 || parts.container.metadata.current !== undefined;
  const hasOwnConfigurer = notes.some(({ message }) => /Configurer'\.$/.test(message));
  const isOpen = ({ code, message }: Finding): boolean =>
    code === 'no-such-scope' ||
    (hasOwnConfigurer && ['bad-expression', 'bad-value', 'unresolved-placeholder'].includes(code)) ||
    (code === 'no-such-bean' && (mayHaveMoreBeans || message.includes('${')));
  for (const finding of findings.filter(isOpen))
    notes.push({
      ...finding,
      hint: `Code that is not loaded may supply it.\n${hintOf(finding)}`.trim(),
      isExempt: true,
    });
  return { findings: findings.filter((finding) => !isOpen(finding)), notes };
}

function hintOf({ hint }: Finding): string {
  return (typeof hint === 'function' ? hint() : hint) ?? '';
}

function demandsOf({ parts: { container } }: Examination): Demands[] {
  const { definitions, merged, names } = container;
  const byClass = new Map<string, Demands>();
  const demandsOn = (definition: BeanDefinition | undefined): Demands | undefined => {
    const name = definition && statedClassName(definition);
    if (!definition || name === undefined || name.includes('${')) return undefined;
    const source = placeOf(definition, 'beanClassName');
    const key = isDottedName(name) ? name : `${folderOf(source)} ${name}`;
    const demands = byClass.get(key) ?? { name, source, definitions: [], factoryMethods: new Set() };
    byClass.set(key, demands);
    return demands;
  };
  for (const root of definitions.names().flatMap((name) => merged.tryLocal(name) ?? [])) {
    if (root.abstract) continue;
    visitDefinition(root, {
      definition(definition) {
        const { factoryBeanName, factoryMethodName = '' } = definition;
        if (factoryBeanName === undefined) demandsOn(definition)?.definitions.push(definition);
        else demandsOn(merged.tryLocal(names.canonical(factoryBeanName)))?.factoryMethods.add(factoryMethodName);
      },
    });
  }
  return [...byClass.values()];
}

async function isMissing({ name, source }: Demands, { parts: { host } }: Examination): Promise<boolean> {
  if (!(await run(whenLoaded(() => host.classes.isLeftOut(name, source))))) return false;
  if (isDottedName(name) && !classpathModules(name, host.locator.roots).next().done) return false;
  return (await resolveModule(name.slice(0, exportMark(name)), folderOf(source)).catch(() => undefined)) === undefined;
}

function describeDemands({ name, definitions, factoryMethods }: Demands, { parts }: Examination): string {
  const [simpleName] = simpleNamesOf(name);
  const file = path.join(
    parts.host.locator.roots[0] ?? '',
    ...name.split('.').slice(0, -1),
    `${kebabCase(simpleName)}.js`,
  );
  const what = isDottedName(name) ? `an export ${simpleName} in ${displayPath(file)}` : `'${name}'`;
  const all = (pick: (definition: BeanDefinition) => readonly (string | false | undefined)[]): string[] => [
    ...new Set(
      definitions
        .flatMap(pick)
        .filter((each) => typeof each === 'string' && each !== '' && each !== INFERRED) as string[],
    ),
  ];
  const properties = all(({ propertyValues }) =>
    propertyValues.map((property) => property.name.replace(/(?<=.)[.[].*/, '')),
  );
  const methods = all((each) => [
    each.enforceInitMethod !== false && each.initMethodName,
    each.enforceDestroyMethod !== false && each.destroyMethodName,
  ]);
  const demands = [
    ...all((definition) => [describeCall(definition)]),
    properties.length > 0 &&
      `the ${properties.length > 1 ? 'properties' : 'property'} ${quotedList(properties, 'and', Infinity)}`,
    ...[...methods, ...factoryMethods].map((method) => `a method ${method}()`),
  ].filter(Boolean);
  return [
    `A port has to supply ${what}${demands.length > 0 ? ', with:' : '.'}`,
    ...demands.map((demand) => `- ${demand}`),
  ].join('\n');
}

function describeCall({ constructorArgumentValues: args, factoryMethodName }: BeanDefinition): string | undefined {
  if (args.length === 0) return factoryMethodName && `a static method ${factoryMethodName}()`;
  const ordered = args
    .map((argument, position) => ({ ...argument, index: argument.index ?? position }))
    .sort((a, b) => a.index - b.index);
  const described = ordered.map(({ name, type, value }) => {
    const given = value.kind === 'reference' ? `the bean '${value.name}'` : (type ?? value.kind);
    return name === undefined ? given : `${name}: ${given}`;
  });
  const callee = factoryMethodName === undefined ? 'a constructor' : `a static method ${factoryMethodName}`;
  return `${callee} that takes ${plural(args.length, 'argument')} (${described.join(', ')})`;
}

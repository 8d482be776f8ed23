import { scopeOf, type BeanDefinition } from '../../beans/definition/bean-definition.js';
import { isPlainObjectDefinition } from '../../beans/definition/data-definitions.js';
import { visitDefinition } from '../../beans/definition/visit.js';
import { INFERRED } from '../../beans/link/bean-linking.js';
import { describePath } from '../../beans/link/fitting.js';
import type { LinkServices } from '../../beans/link/link-scope.js';
import type { BeanPlan } from '../../beans/link/plan.js';
import { partsOfValue } from '../../beans/link/value-parts.js';
import { slotsOf, type Slot } from '../../context/inspection/wiring.js';
import { errorOf } from '../../core/errors/beans-error.js';
import { displayPlace, withPlace, type Source } from '../../core/places/source.js';
import { tableTypeOf } from '../../reflection/conversion/type-parts.js';
import { describeValueType, isKnown } from '../../reflection/conversion/value-type.js';
import { printWarning } from '../check/formats.js';
import { startDifferences } from '../check/start-differences.js';
import { edgesOf } from '../description/bean-graph.js';
import { admittedBy, leftOut, unreadParts } from '../description/provenance.js';
import { describeMaker, describeSlot } from '../description/value-description.js';
import type { ApplicationFlags } from '../examination/application.js';
import { examine, reportProblems, type Examination } from '../examination/examination.js';
import { EXIT } from '../output/exit-codes.js';
import { oneLine, standardError, standardOutput } from '../output/terminal.js';

type Section = readonly [heading: string, lines: readonly string[]];

export function explain(asked: string, files: readonly string[], flags: ApplicationFlags): Promise<number> {
  return examine(files, { ...flags, asksChecker: true }, async (examination) => {
    const { names, definitions } = examination.parts.container;
    const name = names.canonical(asked);
    const definition = definitions.get(name);
    const absent = leftOut(examination, name);
    if (definition) {
      print(withPlace(`'${name}'`, definition.source), [
        ...describeBean(examination, name, definition),
        ['Other definitions, left out', absent],
      ]);
      for (const warning of await startDifferences(examination)) printWarning(standardError, warning);
    } else if (absent.length > 0) {
      print(`'${name}' is not defined.`, [['Left out', absent], profilesOf(examination)]);
    } else {
      const unread = unreadParts(examination).map((part) => `It may be behind ${part}, which is left out.`);
      const missing = names.missing(asked);
      standardError.report(errorOf([{ ...missing, message: [missing.message, ...unread].join('\n') }]).message);
      reportProblems(examination);
      return EXIT.problems;
    }
    return reportProblems(examination);
  });
}

function print(title: string, sections: readonly Section[]): void {
  standardOutput.line(standardOutput.paint('bold', oneLine(title)));
  for (const [heading, lines] of sections.filter((section) => section[1].length > 0)) {
    standardOutput.line(heading === '' ? '' : `\n${standardOutput.paint('bold', heading)}`);
    for (const line of lines) standardOutput.line(`  ${oneLine(line)}`);
  }
}

function profilesOf({ parts: { environment } }: Examination): Section {
  const active = environment.getActiveProfiles();
  return [
    'Active profiles',
    [active.length > 0 ? active.join(', ') : `none, so ${environment.getDefaultProfiles().join(', ')}`],
  ];
}

function describeBean(examination: Examination, name: string, written: BeanDefinition): Section[] {
  const { definitions, names } = examination.parts.container;
  const plan = examination.plans.get(name);
  const ancestors = ancestorsOf(examination, written);
  const edges = edgesOf(examination);
  const placed = (other: string): string => withPlace(`'${other}'`, definitions.get(other)?.source);
  const links = (isOutgoing: boolean, inherits: boolean): string[] =>
    edges
      .filter(({ from, to, kind }) => (isOutgoing ? from : to) === name && (kind === 'parent') === inherits)
      .map(({ from, to, via }) => placed(isOutgoing ? to : from) + (inherits ? '' : `, through ${via.join(', ')}`));
  return [
    ['', factsOf(plan?.definition ?? written, names.aliasesOf(name))],
    ['Inherits from', [...ancestors.keys()].map(placed)],
    [
      'Overrides',
      [
        ...new Set(
          (definitions.overridden.get(name) ?? []).map((source) => `the definition at ${displayPlace(source)}`),
        ),
      ],
    ],
    ['Left in by', admittedBy(examination, name)],
    ['Values', plan ? valuesOf(examination, plan, ancestors) : []],
    ['Needs', links(true, false)],
    ['Needed by', links(false, false).length > 0 ? links(false, false) : ['no other bean']],
    ['Inherited by', links(false, true)],
  ];
}

function factsOf(definition: BeanDefinition, aliases: readonly string[]): string[] {
  const { abstract, lazyInit, primary, autowire, initMethodName, destroyMethodName, description } = definition;
  const traits = [scopeOf(definition), lazyInit && 'lazy', abstract && 'abstract', primary && 'primary'];
  const facts = {
    'Made by': describeMaker({ definition }),
    Scope: traits.filter(Boolean).join(', '),
    Aliases: aliases.join(', '),
    Autowired: autowire === 'no' || autowire === 'annotated' ? '' : autowire,
    Init: initMethodName,
    Destroy: destroyMethodName === INFERRED ? 'close or shutdown, if it has one' : destroyMethodName,
    About: description?.replace(/\s+/g, ' ').trim(),
  };
  return Object.entries(facts).flatMap(([label, fact]) => (fact ? `${label.padEnd(10)}${fact}` : []));
}

/** Nearest first, as they are written. */
function ancestorsOf({ parts: { container } }: Examination, written: BeanDefinition): Map<string, BeanDefinition> {
  const ancestors = new Map<string, BeanDefinition>();
  for (let heir: BeanDefinition | undefined = written; heir?.parentName !== undefined;) {
    const name = container.names.canonical(heir.parentName);
    heir = ancestors.has(name) ? undefined : container.definitions.get(name);
    if (heir) ancestors.set(name, heir);
  }
  return ancestors;
}

function valuesOf(
  { parts: { container } }: Examination,
  plan: BeanPlan,
  ancestors: ReadonlyMap<string, BeanDefinition>,
): string[] {
  const authors = new Map<Source | undefined, string>();
  for (const [name, ancestor] of ancestors)
    visitDefinition(ancestor, { value: ({ source }) => source && authors.set(source, name) });
  return slotsOf(plan)
    .flatMap((slot) => optionByOption(container.linker.services, slot))
    .flatMap((slot) => {
      const { text, origins } = describeSlot(plan, slot);
      const { value } = slot;
      const author = authors.get(value.source);
      const parts =
        'items' in value ? value.items : 'entries' in value ? value.entries.map((entry) => entry.value) : [];
      const merged = new Set(
        parts.flatMap(({ source }) => authors.get(source) ?? []).filter((name) => name !== author),
      );
      const replaced = [...ancestors].flatMap(([name, { propertyValues }]) => {
        const own =
          author === undefined && merged.size === 0 && propertyValues.find((property) => property.name === slot.name);
        return own ? `    in place of the value of ${withPlace(`'${name}'`, own.source)}` : [];
      });
      return [
        `${slot.target} = ${text}`,
        ...(slot.kind === 'options' || slot.kind === 'bound' ? [`    ${describeOptionType(slot)}`] : []),
        `    at ${displayPlace(value.source)}${author === undefined ? '' : `, inherited from '${author}'`}`,
        ...Array.from(
          merged,
          (name) => `    merged with that of ${withPlace(`'${name}'`, ancestors.get(name)?.source)}`,
        ),
        ...replaced.slice(0, 1),
        ...origins.map((origin) => `    from ${origin}`),
      ];
    });
}

/** An options object, in any spelling, is shown as its single options. */
function optionByOption(services: LinkServices, slot: Slot): Slot[] {
  const { kind, value, type } = slot;
  const isPlainObject =
    value.kind === 'bean'
      ? isPlainObjectDefinition(value.plan.definition)
      : value.kind !== 'reference' && tableTypeOf(type)?.kind === 'object';
  const isOwn = kind === 'options' || kind === 'bound';
  const parts = isOwn || isPlainObject ? partsOfValue(services, value, type) : [];
  const tables = new Set(
    parts
      .filter(({ contents, plan }) => contents && 'entries' in contents && plan.kind !== 'reference')
      .map(({ path }) => describePath(path)),
  );
  const options = parts.filter(
    ({ path, entry }) =>
      entry &&
      !tables.has(describePath(path)) &&
      tables.has(describePath(path.slice(0, -1))) &&
      path.every((step) => typeof step === 'string'),
  );
  if (options.length === 0) return [{ ...slot, kind: 'argument' }];
  return options.map(({ path, plan, type: own }) => {
    const name = describePath(path);
    const target = isOwn ? `${kind === 'bound' ? 'property' : 'option'} ${name}` : `${slot.target}, option ${name}`;
    return { kind: 'options', target, name: `${slot.name ?? ''} ${name}`, value: plan, type: own };
  });
}

function describeOptionType({ value, type }: Slot): string {
  const stated = 'type' in value ? value.type : undefined;
  if (stated) return `of the type ${describeValueType(stated)}, as stated`;
  return isKnown(type) ? `of the type ${describeValueType(type)}` : 'of no known type';
}

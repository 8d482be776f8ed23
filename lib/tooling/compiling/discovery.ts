// Has a surveyed context ask for all that some start may need, beyond what linking its last definitions has.
import { Scan } from '../../annotations/scanning/scan.js';
import { placeOf, type BeanDefinition } from '../../beans/definition/bean-definition.js';
import { visitDefinition } from '../../beans/definition/visit.js';
import type { ContextParts } from '../../context/setup/context-parts.js';
import { run } from '../../core/async/task.js';
import { ProblemList } from '../../core/errors/problem-list.js';
import type { Finding } from '../../core/errors/problem.js';
import { folderOf, type Source } from '../../core/places/source.js';
import { splitCommas } from '../../core/text/words.js';
import { ALTERNATIVE } from '../../readers/inspection.js';
import { exportMark } from '../../reflection/loading/class-search.js';
import type { ClassUses } from '../indexing/class-uses.js';
import { findingsIn, processAnnotations, type Surveyed } from './survey.js';
import { tracing } from './trace.js';

const CLASS_IN_EXPRESSION = /\bT\(\s*['"]?([^\s'")]+)|\bnew\s+([\w$.]+)/g;
const APPLICATION_FILES = 'application*.{properties,yml,yaml,json,ini,env}';

/** Gives what has gone wrong on the way. */
export function discover(surveyed: Surveyed, uses: ClassUses, isApplication: boolean): Promise<readonly Finding[]> {
  const { parts, trace, definitions, branches } = surveyed;
  const { container, host } = parts;
  return tracing(trace, async () => {
    const problems = new ProblemList();
    for (const { basePackage, source } of uses.scans.filter(({ isGuess }) => isGuess))
      await new Scan(host, new ProblemList(), {
        basePackages: [basePackage],
        options: {},
        folders: [folderOf(source)],
        source,
      }).register();
    // A replaced configuration class has its own scans and imports, which may replace others in turn.
    for (let done = 0; done < definitions.length;) {
      for (const [name, definition] of definitions.slice(done)) {
        done++;
        if (container.definitions.get(name) !== definition)
          container.definitions.register(`${name}${ALTERNATIVE}${done}`, { ...definition, autowireCandidate: false });
      }
      await processAnnotations(parts, new ProblemList());
    }
    await run(container.linker.linkAll(problems));

    const guesses: [name: string, source: Source | undefined][] = [];
    for (const [, definition] of definitions) collectGuesses(surveyed, definition, uses, guesses);
    for (const [name, source] of guesses) await host.classes.load(name, source).catch(() => undefined);
    if (isApplication)
      for (const folder of ['', 'config/', 'config/*/'])
        branches.notePropertyFile(`classpath*:${folder}${APPLICATION_FILES}`, []);
    return findingsIn(problems);
  });
}

function collectGuesses(
  { parts, branches }: Surveyed,
  root: BeanDefinition,
  uses: ClassUses,
  guesses: [name: string, source: Source | undefined][],
): void {
  visitDefinition(root, {
    definition(definition) {
      for (const name of definition.beanClassName?.includes('${') ? uses.valuesOf(definition.beanClassName) : [])
        guesses.push([name, placeOf(definition, 'beanClassName')]);
    },
    value(value, target, owner) {
      if (value.kind !== 'text') return;
      const { text, source } = value;
      // An expression with a placeholder in it cannot be parsed yet.
      for (const [, type, made] of text.includes('#{') ? text.matchAll(CLASS_IN_EXPRESSION) : [])
        guesses.push([type ?? made ?? '', source]);
      if (!isBuiltIn(parts, owner)) return;
      const folders = [folderOf(source), ...parts.host.locator.roots];
      if (/^(locations?|resources)$/.test(target) || /\.(properties|ya?ml|ini|env)\s*$/.test(text))
        for (const location of splitCommas(text)) branches.notePropertyFile(location, folders);
      else if (/^basenames?$/.test(target))
        for (const name of splitCommas(text))
          for (const stem of new Set([name, name.replaceAll('.', '/')]))
            branches.notePropertyFile(`${stem}{,_*}.{properties,xml}`, folders);
      else if (/class|^static|^$|\[/i.test(target))
        for (const name of uses.valuesOf(text.trim()).flatMap(classNamesIn)) guesses.push([name, source]);
    },
  });
}

/** Spring's helper beans read files and load classes when they are built, which linking does not show. */
function isBuiltIn({ container }: ContextParts, definition: BeanDefinition): boolean {
  const { beanClassName = container.merged.tryLocal(definition.parentName ?? '')?.beanClassName ?? '' } = definition;
  return /^(org\.springframework\.|beanwire#)/.test(beanClassName);
}

/** The text may be a class, or a static member of one. A mere path is not imported, since it may be a program. */
function classNamesIn(text: string): string[] {
  if (exportMark(text) === undefined && !/^([\w$]+\.)*\p{Lu}[\w$.]*$/u.test(text)) return [];
  return [text, text.replace(/\.[\w$]+$/, '')];
}

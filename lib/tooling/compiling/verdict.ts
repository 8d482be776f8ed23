// Tells what is wrong in every environment from what only some start may find.
import { isFactoryPostProcessor } from '../../context/startup/factory-post-processing.js';
import { namesWhere } from '../../context/startup/bean-roles.js';
import type { Finding, ProblemCode } from '../../core/errors/problem.js';
import { placeKey, TextPosition, type Source } from '../../core/places/source.js';
import type { Warning } from '../examination/examination.js';
import type { Surveyed } from './survey.js';

export interface Verdict {
  readonly findings: readonly Finding[];
  readonly warnings: readonly Warning[];
}

/** The start may be given the class, or find it. */
const ABOUT_CLASSES: readonly ProblemCode[] = ['no-such-class', 'class-load-failed'];
/** The start's options may bring what is missing. */
const ABOUT_OPTIONS: readonly ProblemCode[] = [
  'no-such-scope',
  'unresolved-placeholder',
  'limit-exceeded',
  'unknown-types',
];
/** beanwire's post-processors that change nothing but placeholders, or nothing at all. */
const HARMLESS_PROCESSOR = /(PlaceholderConfigurer|ConfigurationClassPostProcessor)$/;

/** `all` has taken every branch, and `none` no branch. `further` is what linking the replaced definitions has found. */
export function verdictOf(all: Surveyed, none: Surveyed, further: readonly Finding[]): Verdict {
  const isFixed = (finding: Finding): boolean =>
    all.branches.syntaxFindings.has(finding) || !dependsOnSettings(finding);
  const everywhere = new Set([...none.readingFindings, ...none.linkingFindings, ...none.warnings].map(keyOf));
  const isEverywhere = (remark: Finding | Warning): boolean => everywhere.has(keyOf(remark));
  const isOpen = ({ code }: Finding): boolean => ABOUT_CLASSES.includes(code) || ABOUT_OPTIONS.includes(code);

  const missing = [...all.readingFindings, ...all.linkingFindings, ...further].filter(({ code }) =>
    ABOUT_CLASSES.includes(code),
  );
  const read = all.readingFindings.filter((finding) => isFixed(finding) && !isOpen(finding));
  const isLinkedAsAtStart = missing.length === 0 && !mayBeChangedLater(all);
  const linked = isLinkedAsAtStart ? all.linkingFindings.filter((finding) => isFixed(finding) && !isOpen(finding)) : [];
  // Under all profiles at once, names clash that never meet in one environment.
  const conditional = read.filter((finding) => !isEverywhere(finding) && finding.code !== 'duplicate-name');
  const warnings = [
    ...missing.map(aboutMissingClass),
    ...conditional.map((finding) => asWarning(finding, 'A start that reads this will fail.')),
    ...all.warnings.filter((warning) => isEverywhere(warning) && !dependsOnSettings(warning)),
  ];
  return {
    findings: [...read, ...linked].filter(isEverywhere),
    warnings: [...new Map(warnings.map((warning) => [keyOf(warning), warning])).values()],
  };
}

function keyOf({ message, source }: Finding | Warning): string {
  return `${source && placeKey(source)} ${message}`;
}

function dependsOnSettings({ message, source }: Finding | Warning): boolean {
  return /[$#]\{/.test(`${message} ${valueAt(source)}`);
}

/** The tag, the attribute or the value that a place is in. */
function valueAt(source: Source | undefined): string {
  const text = source && TextPosition.textOf(source);
  if (!text) return '';
  const lineStart = text.startOfLine(source.line);
  const start = lineStart + source.column - 1;
  const before = /[^">]*$/.exec(text.text.slice(Math.max(lineStart, start - 2000), start))?.[0];
  const after = /^<[^>]*|^[\w:.-]+\s*=\s*("[^"]*"|'[^']*')|^[^"<\n]*/.exec(text.text.slice(start, start + 2000))?.[0];
  return `${before}${after}`;
}

/** Whether code that runs only at the start may define, change or convert what linking has judged. */
function mayBeChangedLater({ parts: { container, addedPostProcessors } }: Surveyed): boolean {
  const isHarmless = (name: string): boolean => {
    const { beanClassName = '', propertyValues = [] } = container.merged.tryLocal(name) ?? {};
    const hasOwnSyntax = propertyValues.some((property) => property.name.startsWith('placeholder'));
    return name.startsWith('beanwire.')
      ? !name.includes('override')
      : HARMLESS_PROCESSOR.test(beanClassName) && !hasOwnSyntax;
  };
  const processors = namesWhere(container, isFactoryPostProcessor);
  return addedPostProcessors.length > 0 || container.names.has('conversionService') || !processors.every(isHarmless);
}

function aboutMissingClass(finding: Finding): Warning {
  if (finding.code === 'class-load-failed')
    return asWarning(finding, 'It is imported again at the start, but a minifier would change the names of its beans.');
  if (!dependsOnSettings(finding)) return asWarning(finding, 'It is looked for again at the start.');
  return {
    message:
      "This class depends on the settings. Only those that the project's own settings name are compiled in, and any other is looked for at the start.",
    source: finding.source,
    isExempt: true,
  };
}

function asWarning({ message, source, hint }: Finding, outlook: string): Warning {
  return { message: `${message} ${outlook}`, source, hint: typeof hint === 'function' ? hint() : hint };
}

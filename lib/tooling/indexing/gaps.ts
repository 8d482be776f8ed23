// Says what could not be typed.
import type ts from 'typescript';
import type { Source } from '../../core/places/source.js';
import { isDottedName } from '../../reflection/loading/class-search.js';
import { canonicalSpecifier, isPathSpecifier } from '../../reflection/loading/module-import.js';
import { packageNameOf, typesPackageOf } from '../checker/file-names.js';
import { placeOfNode } from '../checker/places.js';
import { specifierOf } from '../checker/symbols.js';
import type { TypedProject } from '../checker/typed-project.js';
import type { Warning } from '../examination/examination.js';
import type { ClassCandidate, ClassUse } from './class-uses.js';

type Classes = ReadonlyMap<ClassUse, readonly ClassCandidate[]>;

/** A warning for each package that bean files name and that has no declarations, by the package that would have them. */
export function untypedPackages(project: TypedProject, classes: Classes): Map<string, Warning> {
  const warnings = new Map<string, Warning>();
  for (const [{ source }, candidates] of classes) {
    const candidate = candidates.at(-1);
    if (!candidate || isPathSpecifier(candidate.specifier) || candidates.some((each) => project.moduleOf(each)))
      continue;
    const { specifier } = candidate;
    const isInstalled = specifier.startsWith('node:') || project.resolve(candidate) !== undefined;
    if (isInstalled && !warnings.has(typesPackageOf(specifier)))
      warnings.set(typesPackageOf(specifier), withoutDeclarations(specifier, source));
  }
  return warnings;
}

function withoutDeclarations(specifier: string, source: Source | undefined): Warning {
  const subject = specifier.startsWith('node:')
    ? "Node's own modules have"
    : `The package '${packageNameOf(specifier)}' has`;
  return {
    message: `${subject} no declarations here, so the values for it stay text.`,
    source,
    hint: `If there is one, install ${typesPackageOf(specifier)} as a development dependency. Or state each type in the bean file.`,
  };
}

export function missingModules(project: TypedProject, classes: Classes): Warning[] {
  const isFound = (candidate: ClassCandidate): boolean =>
    candidate.specifier.startsWith('node:') || project.resolve(candidate) !== undefined;
  // A dotted name may be one of the `classes` option.
  const missing = [...classes].filter(
    ([{ name, isGuess }, candidates]) =>
      !isGuess && !isDottedName(name) && candidates.length > 0 && !candidates.some(isFound),
  );
  const firsts = new Map(missing.toReversed().map(([use, [candidate]]) => [candidate?.specifier, use]));
  return [...firsts].reverse().map(([specifier, { source }]) => ({
    message: `There is no module '${specifier}', so its types are not known.`,
    source,
  }));
}

/** In the project's modules, a warning for each name. In packages, one for all that they lack for want of the same package. */
export function unresolvedTypes(
  project: TypedProject,
  names: Iterable<ts.Node>,
  told: ReadonlyMap<string, Warning>,
): Warning[] {
  const warnings = new Map<string, Warning>();
  for (const name of names) {
    const imported = project.checker.getSymbolAtLocation(name.getFirstToken() ?? name)?.declarations?.[0];
    const specifier = imported && specifierOf(imported);
    const isUntyped = specifier && !isPathSpecifier(specifier.text) && !project.checker.getSymbolAtLocation(specifier);
    const lacking = isUntyped ? typesPackageOf(canonicalSpecifier(specifier.text)) : undefined;
    const isOwn = project.isOwn(name.getSourceFile());
    const key = lacking ?? (isOwn ? `${name.getSourceFile().fileName} ${name.getText()}` : undefined);
    if (key === undefined || told.has(key) || warnings.has(key)) continue;
    warnings.set(key, {
      message: `The type '${name.getText()}' is not known, so no value is converted to it.`,
      source: placeOfNode(name),
      hint:
        lacking === undefined
          ? "Correct what 'tsc' reports."
          : `There are no declarations for '${specifier?.text}'. Install that package, or ${lacking}.`,
    });
  }
  return [...warnings.values()];
}

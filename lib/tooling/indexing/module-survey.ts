// What a scan has to know of the project's modules, and what those say of bean files.
import ts from 'typescript';
import type { IndexedModule } from '../../reflection/type-index/index-format.js';
import { isJavaScript } from '../checker/file-names.js';
import { exportsOf, hasFlag, specifierOf, targetOf, walk } from '../checker/symbols.js';
import type { TypedProject } from '../checker/typed-project.js';
import { isCallOf } from './declarations.js';
import { importedName } from './type-references.js';

export interface Survey {
  readonly hasDecorator: boolean;
  readonly hasClass: boolean;
  /** Whether it may annotate a class without a decorator. */
  readonly mayAnnotate: boolean;
  readonly callsAnnotate: boolean;
  /** The text that it gives `@ImportResource`, and the class names that it gives `BeanDefinitionBuilder`. */
  readonly resources: readonly ts.StringLiteralLike[];
  readonly classNames: readonly ts.StringLiteralLike[];
}

const TAKES_CLASS_NAME = /^(generic|root)BeanDefinition$/;

/** In doubt a module counts as annotated, which costs a scan time but loses no bean. */
export class ModuleSurveys {
  readonly #surveys = new Map<ts.SourceFile, Survey>();
  #handedOn: Set<ts.ClassLikeDeclaration> | undefined;

  constructor(private readonly project: TypedProject) {}

  of(source: ts.SourceFile): Survey {
    let survey = this.#surveys.get(source);
    if (!survey) this.#surveys.set(source, (survey = this.#survey(source)));
    return survey;
  }

  classesIn(source: ts.SourceFile): IndexedModule['classes'] {
    const { hasDecorator, mayAnnotate } = this.of(source);
    // What JavaScript exports may be put together as it runs.
    if (hasDecorator || mayAnnotate || isJavaScript(source.fileName)) return 'annotated';
    const { checker } = this.project;
    const module = checker.getSymbolAtLocation(source);
    const exported = module ? [...exportsOf(checker, module).values()] : [];
    const classes = exported
      .flatMap((symbol) => classNodeOf(symbol) ?? [])
      .filter((node) => node.getSourceFile() === source);
    if (classes.some((node) => this.#mayInherit(node) || this.#isHandedOn(node))) return 'annotated';
    if (exported.some((symbol) => this.#mayBeComputedClass(symbol, source))) return 'annotated';
    return classes.length > 0 ? 'plain' : undefined;
  }

  /** Such as a mixin's result, or what a function that annotates has given back. */
  #mayBeComputedClass(symbol: ts.Symbol, source: ts.SourceFile): boolean {
    const declaration = symbol.valueDeclaration;
    if (declaration?.getSourceFile() !== source || classNodeOf(symbol) || ts.isFunctionDeclaration(declaration))
      return false;
    const type = this.project.checker.getTypeOfSymbol(symbol);
    const isOpen = (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
    return (isOpen && this.of(source).hasClass) || type.getConstructSignatures().length > 0;
  }

  /** Whether any module passes the class to a function as it is imported. That function may annotate it. */
  #isHandedOn(node: ts.ClassLikeDeclaration): boolean {
    const { checker, program } = this.project;
    if (this.#handedOn) return this.#handedOn.has(node);
    const handedOn = (this.#handedOn = new Set());
    for (const source of program
      .getSourceFiles()
      .filter((each) => this.project.isOwn(each) && !each.isDeclarationFile)) {
      walk(source, (inner) => {
        const [first] = ts.isCallExpression(inner) ? inner.arguments : [];
        const symbol = first && ts.isIdentifier(first) ? checker.getSymbolAtLocation(first) : undefined;
        const given = symbol && classNodeOf(targetOf(checker, symbol));
        if (given) handedOn.add(given);
        return !ts.isFunctionLike(inner) && !ts.isClassLike(inner);
      });
    }
    return handedOn.has(node);
  }

  #mayInherit(start: ts.ClassLikeDeclaration): boolean {
    const { checker } = this.project;
    const line = new Set([start]);
    for (const node of line) {
      const source = node.getSourceFile();
      if (!this.project.isOwn(source))
        return !this.project.program.isSourceFileDefaultLibrary(source) && !/[/]@types[/]node[/]/.test(source.fileName);
      if (isDecorated(node) || this.of(source).mayAnnotate) return true;
      const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
        ?.expression;
      if (
        !base ||
        (ts.isIdentifier(base) &&
          base.text in globalThis &&
          !checker.getSymbolAtLocation(base)?.declarations?.some((each) => this.project.isOwn(each.getSourceFile())))
      )
        return false;
      const symbol = checker.getSymbolAtLocation(base);
      const next = symbol && classNodeOf(targetOf(checker, symbol));
      if (!next) return importedName(base, checker)?.package?.startsWith('node:') !== true;
      line.add(next);
    }
    return false;
  }

  #survey(source: ts.SourceFile): Survey {
    const found = { hasDecorator: false, hasClass: false, callsAnnotate: false, usesBeanwire: false };
    const resources: ts.StringLiteralLike[] = [];
    const classNames: ts.StringLiteralLike[] = [];
    const mayCall = source.text.includes('annotate') || source.text.includes('beanwire');
    walk(source, (node) => {
      found.hasDecorator ||= ts.isDecorator(node);
      found.hasClass ||= ts.isClassLike(node);
      found.usesBeanwire ||= importsValue(node) && /^beanwire(\/|$)/.test(specifierOf(node)?.text ?? '');
      if (!ts.isCallExpression(node)) return true;
      const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
      const name = ts.isIdentifier(callee) ? callee.text : '';
      found.callsAnnotate ||= mayCall && isCallOf(node, 'annotate', this.project.checker);
      if (name === 'ImportResource') resources.push(...literalsIn(node));
      if (TAKES_CLASS_NAME.test(name)) classNames.push(...node.arguments.slice(0, 1).filter(ts.isStringLiteralLike));
      return true;
    });
    const { hasDecorator, hasClass, callsAnnotate } = found;
    return {
      hasDecorator,
      hasClass,
      callsAnnotate,
      mayAnnotate: callsAnnotate || (hasClass && found.usesBeanwire),
      resources,
      classNames,
    };
  }
}

function importsValue(node: ts.Node): boolean {
  const isImport = ts.isImportSpecifier(node) || ts.isNamespaceImport(node) || ts.isImportEqualsDeclaration(node);
  return isImport && !ts.isTypeOnlyImportDeclaration(node);
}

function literalsIn(call: ts.Node): ts.StringLiteralLike[] {
  const literals: ts.StringLiteralLike[] = [];
  walk(call, (node) => {
    if (ts.isStringLiteralLike(node)) literals.push(node);
    return true;
  });
  return literals;
}

export function isDecorated(start: ts.Node): boolean {
  let found = false;
  walk(start, (node) => !(found ||= ts.isDecorator(node)) && !ts.isBlock(node));
  return found;
}

function classNodeOf(symbol: ts.Symbol): ts.ClassLikeDeclaration | undefined {
  const nodes = (symbol.declarations ?? []).map((node) =>
    ts.isVariableDeclaration(node) ? (node.initializer ?? node) : node,
  );
  return hasFlag(symbol, ts.SymbolFlags.Value) ? nodes.find(ts.isClassLike) : undefined;
}

import type * as Ast from '@babel/types';
import { bare, boundBy, keyOf, nameOf } from './nodes.js';
import { ASSIGNED, type Link, type Outline, type Scope, TOP } from './outline.js';

export function outlineOf(program: Ast.Program, ambient: boolean): Outline {
  const reader = new OutlineReader();
  reader.block(program.body, TOP, ambient);
  return reader.outline;
}

class OutlineReader {
  readonly outline: Outline = {
    declared: new Map(),
    links: new Map(),
    exports: new Map(),
    stars: [],
    shared: new Set(),
  };

  block(statements: readonly Ast.Statement[], scope: Scope, ambient: boolean): void {
    const exportsAll = ambient && !statements.some(listsExports);
    for (const statement of statements) {
      const inner = statement.type === 'ExportNamedDeclaration' ? statement.declaration : undefined;
      const names = this.#statement(inner ?? statement, scope, ambient);
      const exported = statement.type === 'TSImportEqualsDeclaration' ? statement.isExport : exportsAll || inner;
      if (exported) for (const name of names) this.#export(name, { name: [name], scope });
    }
  }

  /** Gives the names that the statement declares. */
  #statement(node: Ast.Node, scope: Scope, ambient: boolean): string[] {
    switch (node.type) {
      case 'ClassDeclaration':
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
      case 'TSEnumDeclaration':
        return [this.#declare(node.id?.name ?? 'default', node, scope)];
      case 'VariableDeclaration':
        return node.declarations.flatMap((variable) => this.#variable(variable, node.kind === 'const', scope));
      case 'TSModuleDeclaration':
        return this.#namespace(node, scope, ambient);
      case 'TSImportEqualsDeclaration': {
        const target = node.moduleReference;
        const from = target.type === 'TSExternalModuleReference' ? target.expression.value : undefined;
        this.#link(node.id.name, { from, name: nameOf(target) ?? [], scope, only: typeOnly(node.importKind) });
        return [node.id.name];
      }
      case 'ImportDeclaration':
        this.#imports(node, scope);
        return [];
      case 'ExportNamedDeclaration':
        this.#exports(node, scope);
        return [];
      case 'ExportAllDeclaration':
        this.outline.stars.push({ from: node.source.value, name: [], scope, only: typeOnly(node.exportKind) });
        return [];
      case 'ExportDefaultDeclaration':
        this.#exportOne('default', node.declaration, scope);
        return [];
      case 'TSExportAssignment':
        this.#exportOne(ASSIGNED, node.expression, scope);
        return [];
      default:
        return [];
    }
  }

  #variable(node: Ast.VariableDeclarator, isConstant: boolean, scope: Scope): string[] {
    const { id } = node;
    const value = node.init ? bare(node.init) : node;
    const name = isConstant ? nameOf(value) : undefined;
    if (id.type === 'Identifier') {
      if (name) this.#link(id.name, { name, scope, only: 'value' });
      else this.#declare(id.name, value, scope);
      return [id.name];
    }
    // `const { Pool } = pg` is how an ES module gets at the classes of a CommonJS package.
    const taken = new Map<string, string | undefined>();
    for (const item of id.type === 'ObjectPattern' ? id.properties : []) {
      if (item.type === 'ObjectProperty' && item.value.type === 'Identifier') taken.set(item.value.name, keyOf(item));
    }
    const names = boundBy(id);
    for (const local of names) {
      const key = taken.get(local);
      if (name && key !== undefined) this.#link(local, { name: [...name, key], scope, only: 'value' });
      else this.#declare(local, node, scope);
    }
    return names;
  }

  #namespace(node: Ast.TSModuleDeclaration, scope: Scope, ambient: boolean): string[] {
    if (node.id.type !== 'Identifier' || node.kind === 'global' || !node.body) return [];
    const { name } = node.id;
    const inside = [`${scope[0]}${name}.`, ...scope];
    const isAmbient = ambient || node.declare === true;
    if (node.body.type === 'TSModuleBlock') this.block(node.body.body, inside, isAmbient);
    else
      for (const inner of this.#namespace(node.body, inside, isAmbient))
        this.outline.shared.add(`${inside[0]}${inner}`);
    return [this.#declare(name, node, scope)];
  }

  #imports(node: Ast.ImportDeclaration, scope: Scope): void {
    for (const item of node.specifiers) {
      const named = item.type === 'ImportSpecifier' ? item : undefined;
      const name = named ? [textOf(named.imported)] : item.type === 'ImportDefaultSpecifier' ? ['default'] : [];
      const only = typeOnly(node.importKind, named?.importKind);
      this.#link(item.local.name, { from: node.source.value, name, scope, only });
    }
  }

  #exports(node: Ast.ExportNamedDeclaration, scope: Scope): void {
    for (const item of node.specifiers) {
      const named = item.type === 'ExportSpecifier' ? item : undefined;
      const as = textOf(item.exported);
      const name = named ? [textOf(named.local)] : [];
      const link = { from: node.source?.value, name, scope, only: typeOnly(node.exportKind, named?.exportKind) };
      this.#export(as, link);
      if (scope !== TOP) this.#link(as, link);
    }
  }

  #exportOne(as: string, node: Ast.Node, scope: Scope): void {
    const value = bare(node);
    const declared = this.#statement(value, scope, false);
    const name = declared.length > 0 ? declared : (nameOf(value) ?? [this.#declare('default', value, scope)]);
    this.#export(as, { name, scope });
  }

  #export(as: string, link: Link): void {
    const { exports, shared } = this.outline;
    if (link.scope === TOP) exports.set(as, [...(exports.get(as) ?? []), link]);
    else shared.add(`${link.scope[0]}${as}`);
  }

  #link(name: string, link: Link): void {
    this.outline.links.set(`${link.scope[0]}${name}`, link);
  }

  #declare(name: string, node: Ast.Node, scope: Scope): string {
    const key = `${scope[0]}${name}`;
    const declared = this.outline.declared.get(key) ?? { scope, nodes: [] };
    this.outline.declared.set(key, declared);
    declared.nodes.push(node);
    if (node.type === 'ClassExpression' && node.id) {
      // Only its own body sees the name of a class expression.
      declared.scope = [`${key}:`, ...scope];
      this.outline.links.set(`${key}:${node.id.name}`, { name: [name], scope });
    }
    return name;
  }
}

/** Without such a statement, an ambient module or namespace exports all that it declares. */
function listsExports(node: Ast.Statement): boolean {
  if (node.type === 'ExportNamedDeclaration') return !node.declaration;
  if (node.type === 'ExportDefaultDeclaration') return nameOf(node.declaration) !== undefined;
  return node.type === 'TSExportAssignment' || node.type === 'ExportAllDeclaration';
}

function typeOnly(...kinds: unknown[]): 'type' | undefined {
  return kinds.includes('type') ? 'type' : undefined;
}

function textOf(node: Ast.Identifier | Ast.StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

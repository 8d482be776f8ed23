import type { Node, Program } from '@babel/types';
import { bare, literalOf, type Name, nameOf, walk } from './nodes.js';

/** What a module has anywhere in it, the bodies of its functions included. */
export interface Survey {
  readonly specifiers: Set<string>;
  /** The specifiers from which it imports more than types. */
  readonly valueImports: Set<string>;
  /** The functions that it calls by name. */
  readonly callees: Map<string, Name>;
  /** Where each decorator starts. */
  readonly decorators: number[];
  hasClass: boolean;
}

export function surveyOf(program: Program): Survey {
  const survey: Survey = {
    specifiers: new Set(),
    valueImports: new Set(),
    callees: new Map(),
    decorators: [],
    hasClass: false,
  };
  walk(program, (node) => {
    note(node, survey);
    return true;
  });
  return survey;
}

function note(node: Node, survey: Survey): void {
  const imports = (source: Node | null | undefined, values = false): void => {
    const specifier = source && literalOf(source);
    if (typeof specifier !== 'string') return;
    survey.specifiers.add(specifier);
    if (values) survey.valueImports.add(specifier);
  };
  switch (node.type) {
    case 'ImportDeclaration': {
      const values = node.specifiers.some((item) => item.type !== 'ImportSpecifier' || item.importKind !== 'type');
      imports(node.source, values && node.importKind !== 'type');
      break;
    }
    case 'TSImportEqualsDeclaration':
      if (node.moduleReference.type !== 'TSExternalModuleReference') break;
      imports(node.moduleReference.expression, node.importKind !== 'type');
      break;
    case 'ImportExpression':
      imports(node.source, true);
      break;
    case 'ExportNamedDeclaration':
    case 'ExportAllDeclaration':
      imports(node.source);
      break;
    case 'TSImportType':
      imports(node.argument);
      break;
    case 'CallExpression': {
      const name = nameOf(bare(node.callee));
      if (name) survey.callees.set(name.join('.'), name);
      break;
    }
    case 'Decorator':
      survey.decorators.push(node.start ?? 0);
      break;
    case 'ClassDeclaration':
    case 'ClassExpression':
      survey.hasClass = true;
      break;
    default:
  }
}

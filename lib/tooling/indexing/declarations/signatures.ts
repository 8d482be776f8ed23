import type * as Ast from '@babel/types';
import type { Parameter, Signature, TypeReference } from '../../../reflection/type-index/index-format.js';
import { bare, boundBy, isClass, isFunction, nameOf, walk } from '../syntax/nodes.js';
import { compact, flag, listOrNone } from './compact.js';
import { createdBy, declaredType, type Site, typeOf, within } from './type-references.js';

export type Callable = Ast.Function | Ast.TSDeclareFunction | Ast.TSDeclareMethod | Ast.TSMethodSignature;

/** Of overloads, the implementation. Where they have none, as in an interface, the first. */
export function implementationOf<T extends Callable>(overloads: readonly T[]): T | undefined {
  return overloads.find(isFunction) ?? overloads[0];
}

export function signatureOf(node: Callable, outside: Site): Signature {
  const site = within(outside, node.typeParameters, () => 'unknown');
  const annotation = node.type === 'TSMethodSignature' ? node.typeAnnotation : node.returnType;
  const parameters = node.type === 'TSMethodSignature' ? node.parameters : node.params;
  return compact({
    parameters: listOrNone(parametersOf(parameters, site)),
    returns: annotation ? typeOf(annotation, site) : isFunction(node) ? returnedClass(node, site) : undefined,
  });
}

export function parametersOf(nodes: readonly Ast.Node[], site: Site): Parameter[] {
  const parameters = nodes.filter((node) => !isRest(node, site)).map((node) => parameterOf(node, site));
  return parameters.filter(({ name }) => name !== 'this');
}

export function parameterOf(node: Ast.Node, site: Site): Parameter {
  if (node.type === 'TSParameterProperty') return parameterOf(node.parameter, site);
  const [target, initial] = node.type === 'AssignmentPattern' ? [node.left, node.right] : [node];
  return compact({
    name: target.type === 'Identifier' ? target.name : undefined,
    type: declaredType('typeAnnotation' in target ? target.typeAnnotation : undefined, initial, site),
    optional: flag(initial ?? ('optional' in target && target.optional)),
  });
}

/** The parser has not seen the dots of a decorated one. */
function isRest(node: Ast.Node, { module }: Site): boolean {
  const decorator = 'decorators' in node ? node.decorators?.at(-1) : undefined;
  if (!decorator) return node.type === 'RestElement';
  return /^\s*\.\.\./.test(module.text.slice(decorator.end ?? 0, node.end ?? 0));
}

function returnedClass(node: Ast.Function, site: Site): TypeReference | undefined {
  if (node.generator) return undefined;
  const { results, locals } = bodyOf(node);
  const [first, ...others] = results.map((result) => {
    const created = result && bare(result);
    if (created?.type !== 'NewExpression' || locals.has(nameOf(created.callee)?.[0] ?? '')) return undefined;
    return createdBy(created, site);
  });
  if (!first) return undefined;
  if (others.every((other) => JSON.stringify(other) === JSON.stringify(first))) return first;
  const isSameClass = others.every(
    (other) => other?.name === first.name && other.module === first.module && other.package === first.package,
  );
  return isSameClass ? compact({ ...first, arguments: undefined }) : undefined;
}

/** What a function returns, and the names in it that hide those of its module. */
function bodyOf({ body, params }: Ast.Function): { results: (Ast.Node | undefined)[]; locals: Set<string> } {
  const results: (Ast.Node | undefined)[] = body.type === 'BlockStatement' ? [] : [body];
  const locals = params.flatMap(boundBy);
  walk(body, (node) => {
    if (node.type === 'ReturnStatement') results.push(node.argument ?? undefined);
    if (node.type === 'VariableDeclarator') locals.push(...boundBy(node.id));
    if (node.type === 'ClassDeclaration' || node.type === 'FunctionDeclaration')
      locals.push(...boundBy(node.id ?? null));
    return !isFunction(node) && !isClass(node);
  });
  return { results, locals: new Set(locals) };
}

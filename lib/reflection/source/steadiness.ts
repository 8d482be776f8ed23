import { findDescriptor, isProducer, type Class, type Producer } from '../../core/runtime/objects.js';
import { shapeOf } from './class-shape.js';
import { parseFunction, walk } from './function-source.js';

// Whether the source of a class shows that each instance comes out like the first. Only then may a shortcut skip the
// looks that the pipeline takes at every new object.

/** Whether `new` gives an instance, with no member of any of these names beyond the methods of its class. */
export function constructsSteadily(type: Class, names: readonly string[]): boolean {
  const { closed, fields } = shapeOf(type);
  const prototype = type.prototype as object;
  const isSettled = (name: string): boolean => {
    const descriptor = findDescriptor(prototype, name);
    return descriptor ? typeof descriptor.value === 'function' : !fields.has(name);
  };
  return closed && names.every(isSettled);
}

/** Whether calling or assigning this member gives nothing to wait for, and adds no field that the source does not show. */
export function takesValuesSteadily(type: Class, name: string): boolean {
  const descriptor = findDescriptor(type.prototype as object, name);
  if (!descriptor) return true;
  const code: unknown = Reflect.get(descriptor, 'value' in descriptor ? 'value' : 'set');
  return !isProducer(code) || isSteady(code);
}

export function isSteady(method: Producer): boolean {
  const root = parseFunction(method);
  if (root?.type !== 'FunctionExpression' || root.async) return false;
  let steady = true;
  walk(root.body, (node, ancestors) => {
    const [user, access] = [ancestors.at(-2), ancestors.at(-1)];
    if (node.type === 'ReturnStatement' && node.argument && node.argument.type !== 'ThisExpression') steady = false;
    if (node.type === 'Super') steady = false;
    if (node.type === 'ThisExpression' && access?.type !== 'ReturnStatement') {
      const isField = access?.type === 'MemberExpression' && !access.computed;
      if (!isField || (user?.type === 'CallExpression' && user.callee === access)) steady = false;
    }
    return steady;
  });
  return steady;
}

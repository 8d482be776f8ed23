// The expression language. It is imported only when a bean file has a `#{`.
export { evaluateTemplate } from './evaluator.js';
export { parseTemplate } from './parser.js';
export { ExpressionFault } from './syntax-tree.js';
export { typeCalled } from './types.js';

import path from 'node:path';

/** A folder of lib/ imports only from folders before it in this list. */
const CONTAINER = ['core', 'reflection', 'env', 'expression', 'beans', 'readers', 'annotations', 'context'];
/** These could be a third party's packages: they use the public API alone, of the container and of each other. */
const FEATURES = ['aop', 'task', 'tx', 'web', 'boot'];
const LAYERS = [...CONTAINER, ...FEATURES, 'compiled', 'testing', 'tooling'];
const PUBLIC_API = 'lib/index';
const HANDLER_TABLE = 'lib/readers/xml/namespaces/built-in-handlers';

function violation(from, to, isLazy) {
  const [fromTop, fromLayer] = from.split('/');
  const [toTop, toLayer] = to.split('/');
  if (fromTop === 'handlers') {
    return toTop === 'handlers' || to === PUBLIC_API || FEATURES.some((name) => to === `lib/${name}/index`)
      ? undefined
      : "A built-in handler uses only what a third party's can: lib/index, and the index of a subpath export.";
  }
  if (toTop !== 'lib') {
    return from === HANDLER_TABLE && isLazy
      ? undefined
      : 'The one edge out of lib/ is the table of lazy imports of handlers.';
  }
  if (from === PUBLIC_API || from === 'lib/entry' || fromLayer === toLayer) return undefined;
  if (FEATURES.includes(fromLayer)) {
    const isPublic = [
      PUBLIC_API,
      ...FEATURES.slice(0, FEATURES.indexOf(fromLayer)).map((name) => `lib/${name}/index`),
    ].includes(to);
    return isPublic
      ? undefined
      : `lib/${fromLayer} uses only the public API: lib/index, and that of the features before it.`;
  }
  const isAbove = LAYERS.includes(toLayer) && LAYERS.indexOf(toLayer) < LAYERS.indexOf(fromLayer);
  return isAbove
    ? undefined
    : `lib/${fromLayer} may not import from lib/${toLayer}. The order is: ${LAYERS.join(', ')}.`;
}

/** An ESLint rule that keeps the layers of lib/ and handlers/ apart, for static, dynamic and type imports alike. */
export const layering = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const inProject = (file) =>
      path
        .relative(context.cwd, file)
        .replaceAll(path.sep, '/')
        .replace(/\.c?[jt]s$/, '');
    const check = (node) => {
      const specifier = node.source?.value;
      if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
      const target = path.resolve(path.dirname(context.filename), specifier);
      const message = violation(inProject(context.filename), inProject(target), node.type === 'ImportExpression');
      if (message) context.report({ node, message });
    };
    const kinds = [
      'ImportDeclaration',
      'ImportExpression',
      'ExportNamedDeclaration',
      'ExportAllDeclaration',
      'TSImportType',
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};

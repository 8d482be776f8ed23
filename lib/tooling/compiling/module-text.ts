// The text of a compiled module and of its declarations. All that comes from the user is written as a string.
import { WIRING_FORMAT, type WiringData } from '../../compiled/wiring-format.js';
import { beanTypeLines } from '../types/declaration-file.js';
import type { FeatureName } from './needed-features.js';

const MARK = "Written by 'beanwire compile'";
const HEADER = [
  `// ${MARK}, format ${WIRING_FORMAT}. Do not edit it: run that command again.`,
  '/* eslint-disable */',
  '// @ts-nocheck',
];

const WIRING_TYPE = "import('beanwire').CompiledWiring";

export interface ModuleContent {
  readonly data: WiringData;
  readonly features: readonly FeatureName[];
  /** For each module of the data, how it is imported, if it is. */
  readonly specifiers: readonly (string | undefined)[];
  readonly isCommonJs: boolean;
  /** Whether `load` starts it as `runApplication` does. */
  readonly isApplication: boolean;
  /** For a module in TypeScript, the type of each bean. */
  readonly beanTypes?: ReadonlyMap<string, string>;
}

export function isCompiledText(text: string): boolean {
  return text.slice(0, 200).includes(MARK);
}

export function moduleText({
  data,
  features,
  specifiers,
  isCommonJs,
  isApplication,
  beanTypes,
}: ModuleContent): string {
  const importing = (name: string, from: string): string =>
    isCommonJs ? `const ${name} = require('${from}');` : `import * as ${name} from '${from}';`;
  const lazily = (specifier: string): string =>
    isCommonJs ? `require(${JSON.stringify(specifier)})` : `import(${JSON.stringify(asUrl(specifier))})`;
  const start = isApplication ? 'boot.runApplication' : 'beanwire.loadWiring';
  return [
    ...HEADER,
    importing('beanwire', 'beanwire/compiled'),
    ...(isApplication ? [importing('boot', 'beanwire/boot')] : []),
    ...(beanTypes ? beanTypeLines(beanTypes) : []),
    '',
    `const wiring${beanTypes ? `: ${WIRING_TYPE}` : ''} = beanwire.defineWiring({`,
    `  format: ${WIRING_FORMAT},`,
    `  features: [${features.map((name) => `beanwire.${name}`).join(', ')}],`,
    '  imports: [',
    ...specifiers.map((specifier) => `    ${specifier === undefined ? 'null' : `() => ${lazily(specifier)}`},`),
    '  ],',
    `  data: ${quoted(JSON.stringify(data))},`,
    '});',
    '',
    `const load = ${beanTypes ? signatureOfLoad(isApplication) : '(options)'} => ${start}(wiring, options);`,
    '',
    ...(isCommonJs
      ? [
          "Object.defineProperty(exports, '__esModule', { value: true });",
          'exports.default = wiring;',
          'exports.load = load;',
        ]
      : ['export { wiring as default, load };']),
    '',
  ].join('\n');
}

/** An ES module's specifier is a URL, in which these would mean something else. */
function asUrl(specifier: string): string {
  return specifier.startsWith('.') ? specifier.replace(/[%#?]/g, encodeURIComponent) : specifier;
}

/** In single quotes, which spare those of JSON their backslashes. */
function quoted(json: string): string {
  return `'${json.replace(/[\\']/g, '\\$&')}'`;
}

export function declarationsText(beans: ReadonlyMap<string, string>, isApplication: boolean): string {
  return [
    ...HEADER,
    ...beanTypeLines(beans),
    '',
    `declare const wiring: ${WIRING_TYPE};`,
    `declare function load${signatureOfLoad(isApplication)};`,
    'export { wiring as default, load };',
    '',
  ].join('\n');
}

function signatureOfLoad(isApplication: boolean): string {
  const options = isApplication ? "import('beanwire/boot').ApplicationOptions" : "import('beanwire').ContextOptions";
  return `(options?: ${options}): Promise<import('beanwire').GenericApplicationContext>`;
}

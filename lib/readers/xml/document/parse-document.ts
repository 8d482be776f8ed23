import { errorOf } from '../../../core/errors/beans-error.js';
import type { Limits } from '../../../core/errors/limits.js';
import type { Finding } from '../../../core/errors/problem.js';
import type { SourceText } from '../../../core/places/source.js';
import type { Element } from './element.js';
import { scanMarkup, type Markup } from './markup-scanner.js';
import { endByIndentation } from './unclosed-elements.js';

export interface XmlDocument {
  readonly root: Element;
  /** Those that it declares, anywhere. */
  readonly namespaces: readonly string[];
  readonly hasDoctype: boolean;
}

/** Parses well-formed XML with namespaces, and refuses all else with every problem that it could find. */
export function parseDocument(file: SourceText, limits: Limits): XmlDocument {
  const markup = scanMarkup(file, limits, false);
  const tree = markup.findings.length === 0 ? treeOf(markup) : undefined;
  if (!tree) throw errorOf(markup.findings);
  return tree;
}

/** Parses any text, as far as it can be understood. There is a tree unless the text has no element. */
export function parseTolerantly(
  file: SourceText,
  limits: Limits,
): { readonly tree: XmlDocument | undefined; readonly findings: readonly Finding[] } {
  const markup = scanMarkup(file, limits, true);
  return { tree: treeOf(markup), findings: markup.findings };
}

function treeOf({ outline, unclosed, namespaces, hasDoctype }: Markup): XmlDocument | undefined {
  const root = outline.parse();
  for (const element of unclosed) endByIndentation(element);
  return root && { root, namespaces, hasDoctype };
}

import type { AnyNode } from 'acorn';
import { messageOf } from '../../core/errors/beans-error.js';
import { limitExceeded } from '../../core/errors/limits.js';
import type { SourceText } from '../../core/places/source.js';
import lazy from '../../core/runtime/lazy-packages.cjs';
import { isObject } from '../../core/runtime/objects.js';
import { flattenTree, malformed, type Format, type TreeNode } from './format.js';

const DOUBLE_IT = 'For a backslash itself, as in a Windows path, write two: \\\\';

/** Read by acorn, because `JSON.parse` gives no places and rounds long numbers. Comments and trailing commas pass. */
export const readJson: Format = (file, { limits, warn }) => {
  for (const { index } of file.text.matchAll(/"[A-Za-z]:\\[bfnrt]/g))
    warn(
      `In this path, JSON reads the backslash and the next letter as a control character. ${DOUBLE_IT}`,
      file.at(index),
    );
  let root: AnyNode;
  try {
    const { parseExpressionAt, tokenizer, tokTypes } = lazy.acorn();
    root = parseExpressionAt(file.text, 0, { ecmaVersion: 'latest' });
    const next = tokenizer(file.text.slice(root.end), { ecmaVersion: 'latest' }).getToken();
    if (next.type !== tokTypes.eof)
      throw Object.assign(new SyntaxError('There is more after the end'), { pos: root.end + next.start });
  } catch (error) {
    if (/stack/.test(messageOf(error))) throw limitExceeded(limits, 'xmlDepth', 'The nesting of this file', file.at(0));
    const offset = isObject(error) && typeof error.pos === 'number' ? error.pos : 0;
    const hint = /escape|octal/i.test(messageOf(error))
      ? DOUBLE_IT
      : /[“”]/.test(file.text.charAt(offset))
        ? 'Replace the curly quotes with straight ones.'
        : 'Check the commas, quotes and brackets.';
    throw malformed(`This is not JSON: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}.`, file.at(offset), hint);
  }
  return [flattenTree(treeOf(root, file), file, limits)];
};

function treeOf(node: AnyNode, file: SourceText): TreeNode {
  const source = file.at(node.start);
  const written = file.text.slice(node.start, node.end);
  const notJson = (at: AnyNode) =>
    malformed('This is not a JSON value.', file.at(at.start), 'Put text in double quotes.');
  if (node.type === 'Literal' && typeof node.value === 'string') {
    checkEscapes(written, node.start, file);
    return { text: node.value, source };
  }
  if (node.type === 'ArrayExpression') {
    return {
      source,
      items: () =>
        node.elements.map((element) =>
          treeOf(element ?? { type: 'EmptyStatement', start: node.start, end: node.start }, file),
        ),
    };
  }
  if (node.type === 'ObjectExpression') {
    const members = () =>
      node.properties.map((member) => {
        if (member.type !== 'Property' || member.computed || member.key.type !== 'Literal') throw notJson(member);
        checkEscapes(member.key.raw ?? '', member.key.start, file);
        return [String(member.key.value), treeOf(member.value, file)] as const;
      });
    // Of two members with one name, the last counts.
    return { source, members: () => [...new Map(members())] };
  }
  if (/^(true|false|null|-?\d+(\.\d+)?([eE][+-]?\d+)?)$/.test(written))
    return { text: written === 'null' ? '' : written, source };
  throw notJson(node);
}

/** JavaScript drops a backslash before any other character, and JSON refuses it. */
function checkEscapes(literal: string, start: number, file: SourceText): void {
  for (const { 0: escape, index } of literal.includes('\\') ? literal.matchAll(/\\(?:u[\da-fA-F]{4}|[^])/g) : []) {
    if (escape.length > 2 || `${literal.charAt(0)}"\\/bfnrt`.includes(escape.charAt(1))) continue;
    throw malformed('This backslash starts no escape of JSON.', file.at(start + index), DOUBLE_IT);
  }
}

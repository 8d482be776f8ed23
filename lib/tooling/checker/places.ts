import path from 'node:path';
import ts from 'typescript';
import { SourceText, type Source } from '../../core/places/source.js';

export function placeOfNode(node: ts.Node): Source {
  return placeIn(node.getSourceFile(), node.getStart());
}

export function placeOfDiagnostic({ file, start = 0 }: ts.Diagnostic): Source | undefined {
  return file && placeIn(file, start);
}

export function textOfDiagnostic({ messageText }: ts.Diagnostic): string {
  return ts.flattenDiagnosticMessageText(messageText, ' ');
}

/** TypeScript writes its paths with forward slashes on every system. */
export function fileOf({ fileName }: ts.SourceFile): string {
  return path.resolve(fileName);
}

function placeIn(file: ts.SourceFile, offset: number): Source {
  return new SourceText(fileOf(file), file.text).at(offset);
}

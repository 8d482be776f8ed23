import { BeansError, type MergedAnnotations } from '../../index.js';

/** `*` stands for any text. */
export function wildcard(pattern: string): (name: string) => boolean {
  const pieces = pattern
    .split(/\*+/)
    .map((piece) => piece.replace(/[^\p{L}\p{N}]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`));
  const expression = new RegExp(`^${pieces.join('.*')}$`, 'su');
  return (name) => expression.test(name);
}

/** An annotation has no package here, so only its own name counts. It may be there as a meta-annotation. */
export function annotationPattern(written: string): (annotations: MergedAnnotations) => boolean {
  const name = /^(?:[\p{ID_Continue}$*-]+\.+)*([\p{ID_Continue}$*]+)$/u.exec(written)?.[1];
  if (name === undefined || /^\p{Ll}/u.test(name)) {
    throw BeansError.of({
      code: 'bad-pointcut',
      message: `'${written}' is not the name of an annotation.`,
      hint: "Name it as it is defined, such as Audited. To read its attributes, ask the join point's annotations.",
    });
  }
  const matches = wildcard(name);
  return (annotations) => [...annotations].some((annotation) => matches(annotation.name));
}

import type { Finding } from '../../../core/errors/problem.js';
import { closest } from '../../../core/errors/suggest.js';
import { usualNamespaceOf, XML } from '../namespace-uris.js';
import type { Attribute, Element } from './element.js';
import { syntaxProblem } from './syntax-error.js';

const PREDECLARED: ReadonlyMap<string, string> = new Map([['xml', XML]]);

/** Gives elements and attributes their namespaces. */
export class NamespaceBinding {
  /** One for each prefix that is not declared. */
  readonly findings: Finding[] = [];
  /** Those that the file declares, anywhere. */
  readonly namespaces = new Set<string>();
  readonly #undeclared = new Set<string>();

  /** `hasQualifiedAttributes` says whether any attribute has a prefix or declares one. */
  bind(element: Element, hasQualifiedAttributes: boolean): void {
    element.prefixes = element.parent?.prefixes ?? PREDECLARED;
    if (hasQualifiedAttributes && element.attributes.some(isDeclaration)) this.#declare(element);
    element.namespaceURI =
      element.tagName === element.localName
        ? (element.prefixes.get('') ?? '')
        : this.#namespaceOf(element.tagName, element.start + 1, element);
    if (!hasQualifiedAttributes) return;
    for (const attribute of element.attributes)
      if (attribute.name !== attribute.localName)
        attribute.namespaceURI = this.#namespaceOf(attribute.name, attribute.start, element);
  }

  #declare(element: Element): void {
    const prefixes = new Map(element.prefixes);
    for (const { name, value } of element.attributes.filter(isDeclaration)) {
      prefixes.set(name.slice('xmlns:'.length), value.trim());
      this.namespaces.add(value.trim());
    }
    element.prefixes = prefixes;
    element.attributes = element.attributes.filter((attribute) => !isDeclaration(attribute));
  }

  #namespaceOf(name: string, offset: number, { prefixes, file }: Element): string {
    const prefix = name.slice(0, name.indexOf(':'));
    const namespace = prefixes.get(prefix);
    if (namespace || this.#undeclared.has(prefix)) return namespace ?? '';
    this.#undeclared.add(prefix);
    const usual = usualNamespaceOf(prefix);
    const meant = usual === undefined ? closest(prefix, prefixes.keys()) : undefined;
    const add = `Add this to the root element: xmlns:${prefix}="${usual ?? 'THE-NAMESPACE-URI'}"`;
    const hint = meant ? `Did you mean '${meant}'? ${add}` : add;
    this.findings.push(syntaxProblem(file, offset, `The prefix '${prefix}' of '${name}' is not declared.`, hint));
    return '';
  }
}

function isDeclaration({ name }: Attribute): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}

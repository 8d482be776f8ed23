import type { Finding } from '../../../core/errors/problem.js';
import { closest } from '../../../core/errors/suggest.js';
import type { TypedPlaceholder } from '../bean-document.js';
import type { XmlDocument } from '../document/parse-document.js';
import type { Element } from '../document/element.js';
import { BEANS, XSI } from '../namespace-uris.js';
import { remedyForUnsupported } from '../unsupported-elements.js';
import type { Note } from '../write-document.js';
import { checkAttributes, type AttributeCheck } from './attribute-check.js';
import { rulesOf, type ElementRules } from './element-rules.js';
import { VOCABULARIES } from './index.js';
import type { Particle } from './vocabulary.js';

export interface CheckResult {
  readonly findings: readonly Finding[];
  /** Whether an element that may have defined beans had to be dropped. */
  readonly definitionsLost: boolean;
  readonly isReadable: boolean;
  readonly typedPlaceholders: readonly Note<TypedPlaceholder>[];
}

/** Checks the elements of the built-in vocabularies, and repairs or drops the faulty ones so that reading can go on. */
export function checkDocument(document: XmlDocument): CheckResult {
  const check = new DocumentCheck(document);
  const isReadable = check.root(document.root);
  const { findings, typedPlaceholders } = check;
  return { findings, definitionsLost: check.definitionsLost || !isReadable, isReadable, typedPlaceholders };
}

/** Each namespace with the location that the file gives for its schema. */
export function schemaLocationsOf(element: Element): [namespace: string, location: string][] {
  const attribute = element.attributes.find(
    ({ namespaceURI, localName }) => namespaceURI === XSI && localName === 'schemaLocation',
  );
  return Array.from(attribute?.value.matchAll(/(\S+)\s+(\S+)/g) ?? [], ([, namespace = '', location = '']) => [
    namespace,
    location,
  ]);
}

class DocumentCheck implements AttributeCheck {
  readonly findings: Finding[] = [];
  readonly typedPlaceholders: Note<TypedPlaceholder>[] = [];
  definitionsLost = false;
  readonly isLegacyFile: boolean;
  readonly #hasNoNamespace: boolean;

  constructor({ root, hasDoctype }: XmlDocument) {
    this.isLegacyFile =
      hasDoctype || schemaLocationsOf(root).some(([, location]) => /spring-beans-[23]\./.test(location));
    this.#hasNoNamespace = root.namespaceURI === '';
  }

  root(root: Element): boolean {
    if (this.#hasNoNamespace) root.namespaceURI = BEANS;
    if (root.namespaceURI !== BEANS || root.localName === 'beans') return this.#element(root);
    const hint =
      root.localName === 'properties'
        ? 'This is a file of properties. Load it as a property source.'
        : 'Put it inside <beans>...</beans>.';
    this.findings.push({
      code: 'unknown-element',
      message: `A bean file starts with <beans>, not with <${root.tagName}>.`,
      source: root.source,
      hint,
    });
    return false;
  }

  /** Gives false for an element that has to be dropped. */
  #element(element: Element): boolean {
    const rules = rulesOf(element.namespaceURI, element.localName);
    if (!rules) return this.#undeclared(element);
    const complete = checkAttributes(element, rules, this);
    if (!rules.takesText && element.content !== element.children) this.#dropText(element, rules);
    if (element.children.length > 0) this.#children(element, rules);
    return complete;
  }

  #undeclared(element: Element): boolean {
    const vocabulary = VOCABULARIES.get(element.namespaceURI);
    if (vocabulary) {
      // One that only Spring has is refused where it is read, which a check without code passes over.
      if (remedyForUnsupported(element) !== undefined) return true;
      return this.#repairName(element, Object.keys(vocabulary.elements)) && this.#element(element);
    }
    // A third party's XSD says what may stand in its elements, but built-in ones among them are still checked.
    const dropped = element.children.filter((child) => {
      if (this.#hasNoNamespace && child.namespaceURI === '' && rulesOf(BEANS, child.localName))
        child.namespaceURI = BEANS;
      return !this.#element(child);
    });
    if (dropped.length > 0) this.#drop(element, dropped);
    return true;
  }

  /** White space between elements means nothing, and a validator would refuse it in an empty one. */
  #dropText(element: Element, { particles }: ElementRules): void {
    if (element.content.some((node) => typeof node === 'string' && /[^ \t\n]/.test(node))) {
      const takesValue = particles.some(({ elements }) => elements.includes('value'));
      this.findings.push({
        code: 'invalid-xml',
        message: `<${element.tagName}> cannot hold text.`,
        source: element.source,
        hint: takesValue ? 'Put it in a <value> element.' : 'Remove it, or make it a comment: <!-- ... -->',
      });
      element.isDamaged = true;
    }
    element.setContent(element.children);
  }

  #children(element: Element, { particles, home }: ElementRules): void {
    let position = 0;
    let previous: Element | undefined;
    let dropped: Element[] | undefined;
    for (const child of element.children) {
      if (child.namespaceURI === '') child.namespaceURI = BEANS;
      const index = this.#particleFor(child, element, particles, home);
      const isSurplus = previous !== undefined && index === position && !particles[index]?.many;
      if (previous && index !== -1 && (isSurplus || index < position)) this.#misplaced(child, previous, isSurplus);
      else if (index !== -1) {
        position = index;
        previous = child;
      }
      if (index === -1 || isSurplus || !this.#element(child)) (dropped ??= []).push(child);
    }
    if (dropped) this.#drop(element, dropped);
  }

  #particleFor(child: Element, parent: Element, particles: readonly Particle[], home: string): number {
    const index = findParticle(child, particles, home);
    if (index !== -1) return index;
    const allowed = particles.flatMap(({ elements }) => elements.map((name) => name.replace(/^beans:/, '')));
    if (VOCABULARIES.has(child.namespaceURI) && !rulesOf(child.namespaceURI, child.localName))
      return this.#repairName(child, allowed) ? findParticle(child, particles, home) : -1;
    const message = `<${child.tagName}> cannot stand in <${parent.tagName}>.`;
    this.findings.push({ code: 'invalid-xml', message, source: child.source, hint: describeChoices(allowed) });
    return -1;
  }

  #misplaced(child: Element, previous: Element, isSurplus: boolean): void {
    const { source, tagName } = child;
    const [message, hint] = isSurplus
      ? [`<${tagName}> is one too many, after <${previous.tagName}>.`, 'Remove one. Several values go in a <list>.']
      : [`<${tagName}> cannot come after <${previous.tagName}>.`, `Move it above line ${previous.source.line}.`];
    this.findings.push({ code: 'invalid-xml', message, source, hint });
  }

  #repairName(element: Element, candidates: readonly string[]): boolean {
    const prefix = element.tagName.slice(0, -element.localName.length);
    const remedy = remedyForUnsupported(element);
    const meant = remedy === undefined ? closest(element.localName, candidates) : undefined;
    const advice = meant === undefined ? remedy : `Did you mean <${prefix}${meant}>?`;
    this.findings.push({
      code: 'unknown-element',
      message: `There is no element <${element.tagName}>.`,
      source: element.source,
      hint: advice ?? describeChoices(candidates.map((name) => prefix + name)),
    });
    if (meant !== undefined) Object.assign(element, { localName: meant, tagName: prefix + meant });
    return meant !== undefined;
  }

  #drop(element: Element, dropped: readonly Element[]): void {
    const unwanted = new Set<string | Element>(dropped);
    element.setContent(element.content.filter((node) => !unwanted.has(node)));
    element.isDamaged = true;
    if (element.localName === 'beans' || dropped.some((child) => child.hasAttribute('id'))) this.definitionsLost = true;
  }
}

function findParticle({ namespaceURI, localName }: Element, particles: readonly Particle[], home: string): number {
  const isForeign = namespaceURI !== home;
  const name = !isForeign ? localName : namespaceURI === BEANS ? `beans:${localName}` : '';
  return particles.findIndex(({ elements, foreign }) => (isForeign && foreign === true) || elements.includes(name));
}

function describeChoices(names: readonly string[]): string {
  if (names.length === 0) return 'No element can stand here. For markup as text, use <![CDATA[ ... ]]>.';
  return `These can stand here: ${names.map((name) => `<${name}>`).join(' ')}`;
}

import { BEANS } from '../namespace-uris.js';
import { VOCABULARIES } from './index.js';
import { attributesOf, contentOwner, type AttributeRule, type Particle } from './vocabulary.js';

/** What a vocabulary says of one element, with all that its type inherits. */
export interface ElementRules {
  readonly attributes: ReadonlyMap<string, AttributeRule>;
  readonly required: readonly string[];
  readonly takesForeignAttributes: boolean;
  readonly takesText: boolean;
  readonly particles: readonly Particle[];
  /** The namespace of the schema that says what the content is. */
  readonly home: string;
}

const known = new Map([...VOCABULARIES.keys()].map((namespace) => [namespace, new Map<string, ElementRules>()]));

/** Gives nothing unless a built-in namespace has such an element. */
export function rulesOf(namespace: string, localName: string): ElementRules | undefined {
  return known.get(namespace)?.get(localName) ?? collect(namespace, localName);
}

function collect(namespace: string, localName: string): ElementRules | undefined {
  const { elements = {} } = VOCABULARIES.get(namespace) ?? {};
  const type = Object.hasOwn(elements, localName) ? elements[localName]?.type : undefined;
  if (!type) return undefined;
  const attributes = new Map(Object.entries(attributesOf(type)));
  const owner = contentOwner(type);
  const rules = {
    attributes,
    required: [...attributes.keys()].filter((name) => attributes.get(name)?.required),
    takesForeignAttributes: type.foreignAttributes ?? false,
    takesText: owner.content === 'text',
    particles: typeof owner.content === 'object' ? owner.content : [],
    home: owner === type ? namespace : BEANS,
  };
  known.get(namespace)?.set(localName, rules);
  return rules;
}

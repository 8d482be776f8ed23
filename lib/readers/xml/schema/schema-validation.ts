import type { Finding } from '../../../core/errors/problem.js';
import { looksSecret, MASK } from '../../../core/errors/secrets.js';
import { didYouMean } from '../../../core/errors/suggest.js';
import { capitalize, quotedList } from '../../../core/text/words.js';
import type { Validation } from '../../reader-host.js';
import { serialize, type Serialized } from '../document/serialize.js';
import type { Element } from '../document/element.js';
import { deferPlaceholders, type DeferredValues, type Refusal } from './deferred-values.js';
import { SchemaModel } from './schema-model.js';
import { ENTRY_SCHEMA, SchemaSet, type SchemaSources } from './schema-set.js';
import type { Complaint, Validator } from './validator.js';

export interface ValidationRequest {
  readonly root: Element;
  /** Each namespace that the document uses, with its XSD if it is a third party's that has one. */
  readonly namespaces: ReadonlyMap<string, string | undefined>;
  readonly sources: SchemaSources;
  readonly validation: Validation;
}

export interface ValidationResult extends DeferredValues {
  readonly findings: readonly Finding[];
}

/** Validates a document against its XSDs, and adds the attribute defaults that they supply. */
export async function validateAgainstSchemas({
  root,
  namespaces,
  sources,
  validation,
}: ValidationRequest): Promise<ValidationResult> {
  const set = new SchemaSet(sources);
  for (const [namespace, file] of namespaces) set.add(namespace, file);
  const files = set.files();
  const validate: Validator =
    validation === 'xerces'
      ? (await import('./xerces-validator.js')).validateWithXerces
      : (await import('./libxml2-validator.js')).validateWithLibxml2;
  const texts = new Map(Array.from(files, ([name, { text }]) => [name, text]));
  const model = new SchemaModel(set.schemas);
  const check = async (document: Serialized): Promise<Refusal[]> => {
    const complaints = await validate(document.text, texts, ENTRY_SCHEMA);
    model.applyDefaults(root);
    return complaints.map((complaint) => {
      if (complaint.schema !== undefined) return { finding: aboutSchema(complaint, files, root) };
      const element = (complaint.line === undefined ? undefined : document.elementAt(complaint.line)) ?? root;
      return { element, text: complaint.message, finding: aboutDocument(complaint, element, model) };
    });
  };

  const { standing: refusals, ...deferred } = deferPlaceholders(root, await check(serialize(root)), check);
  for (const { element } of refusals) if (element) element.isDamaged = true;
  const findings = refusals.map(({ finding }) => finding);
  // A handler never sees an attribute that its XSD refuses.
  const refused = new Set(findings.map(({ source }) => source));
  for (const element of findings.length > 0 ? root.descendants() : []) {
    element.attributes = element.attributes.filter(
      ({ source, valueSource }) => source === element.source || !(refused.has(source) || refused.has(valueSource)),
    );
  }
  return { findings, ...deferred };
}

function aboutSchema(
  { message, line, schema = '' }: Complaint,
  files: ReadonlyMap<string, Serialized>,
  root: Element,
): Finding {
  const source = (line === undefined ? undefined : files.get(schema)?.elementAt(line))?.source ?? root.source;
  return {
    code: 'bad-schema',
    message: `An XSD is faulty: ${tidy(message)}`,
    source,
    hint: "Correct the namespace's XSD.",
  };
}

function aboutDocument({ message }: Complaint, element: Element, model: SchemaModel): Finding {
  const text = maskSecrets(tidy(message), element);
  const name = /\battribute '([^']+)'/i.exec(text)?.[1];
  const attribute = element.attributes.find((candidate) => candidate.localName === name || candidate.name === name);
  const subject = `<${element.tagName}>`;
  if (attribute && /is not allowed/.test(text)) {
    const known = model.attributeNames(element);
    const hint =
      didYouMean(attribute.localName, known) ?? (known.length > 0 ? `It may have ${quotedList(known)}.` : 'Remove it.');
    return {
      code: 'unknown-attribute',
      message: `${subject} has no attribute '${attribute.name}'.`,
      source: attribute.source,
      hint,
    };
  }
  const reason = capitalize(text.replace(/^Element '[^']*'(, attribute '[^']*')?: /, ''));
  const part = attribute ? `'${attribute.name}' of ${subject}` : subject;
  const hint =
    (attribute ? undefined : didYouMean(element.localName, model.childNames(element.parent))) ??
    "The namespace's XSD says what is allowed.";
  return {
    code: 'invalid-xml',
    message: `${part} is not valid. ${reason}`,
    source: attribute?.valueSource ?? element.source,
    hint,
  };
}

/** Leaves out what only a validator's author needs: rule numbers, and the namespace before each name. */
function tidy(message: string): string {
  return message
    .trim()
    .replace(/^cvc-[\w.-]+: /, '')
    .replace(/\[facet '\w+'\] /, '')
    .replace(/\{[a-z][\w+.-]*:[^{}\s]*\}|"[a-z][\w+.-]*:[^"\s]*":/g, '');
}

function maskSecrets(message: string, element: Element): string {
  const secrets = element.attributes.filter(({ localName }) => looksSecret(localName)).map(({ value }) => value);
  if (looksSecret(element.localName)) secrets.push(element.textContent);
  return secrets.reduce((masked, secret) => masked.replaceAll(`'${secret}'`, `'${MASK}'`), message);
}

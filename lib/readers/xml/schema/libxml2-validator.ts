import type * as Libxml2 from 'libxml2-wasm';
import { refusal } from '../../../core/errors/beans-error.js';
import { importUnbundled } from '../../../reflection/loading/unbundled-package.js';
import type { Complaint, Validator } from './validator.js';

/** Named where a bundler does not see it, since from a bundle it never finishes loading. */
const PACKAGE = 'libxml2-wasm';
const BASE = 'beanwire-schema:/';

const PROVIDER = Symbol.for('beanwire.schemaProvider');

export const validateWithLibxml2: Validator = async (document, schemas, entry) => {
  const libxml2 = await loadLibxml2();
  const provider = providerOf(libxml2);
  for (const [name, text] of schemas) provider.addBuffer(BASE + name, Buffer.from(text));

  const { XML_PARSE_NONET, XML_PARSE_NO_XXE, XML_PARSE_BIG_LINES, XML_PARSE_HUGE } = libxml2.ParseOption;
  const option: Libxml2.ParseOption = XML_PARSE_NONET | XML_PARSE_NO_XXE | XML_PARSE_BIG_LINES | XML_PARSE_HUGE;
  const owned: { dispose(): void }[] = [];
  const own = <T extends { dispose(): void }>(resource: T): T => (owned.unshift(resource), resource);
  let validator: Libxml2.XsdValidator | undefined;
  try {
    const schema = own(libxml2.XmlDocument.fromString(schemas.get(entry) ?? '', { url: BASE + entry, option }));
    validator = own(libxml2.XsdValidator.fromDoc(schema));
    validator.validate(own(libxml2.XmlDocument.fromString(document, { option })));
    return [];
  } catch (error) {
    if (!(error instanceof libxml2.XmlError)) throw error;
    return complaintsOf(error, validator === undefined);
  } finally {
    for (const resource of owned) resource.dispose();
    for (const name of schemas.keys()) provider.removeBuffer(BASE + name);
  }
};

/**
 * libxml2 takes only a few providers and cannot remove one alone, so one serves for good. It is kept with libxml2,
 * since Jest loads beanwire anew for each test file.
 */
function providerOf({
  XmlBufferInputProvider,
  xmlRegisterInputProvider,
}: typeof Libxml2): Libxml2.XmlBufferInputProvider {
  const holder = XmlBufferInputProvider as { [PROVIDER]?: Libxml2.XmlBufferInputProvider };
  if (!holder[PROVIDER]) xmlRegisterInputProvider((holder[PROVIDER] = new XmlBufferInputProvider({})));
  return holder[PROVIDER];
}

/** It takes about 100 ms to load, and has a top-level await. */
async function loadLibxml2(): Promise<typeof Libxml2> {
  try {
    return (await importUnbundled(PACKAGE)) as typeof Libxml2;
  } catch (cause) {
    throw refusal('missing-peer', `Validating against an XSD needs the package ${PACKAGE}, which cannot be loaded.`, {
      cause,
      hint: 'It cannot be bundled: install it beside the bundle.',
    });
  }
}

function complaintsOf(error: Error & { details?: readonly Libxml2.ErrorDetail[] }, aboutSchema: boolean): Complaint[] {
  const details = error.details?.filter(({ level }) => level > 1) ?? [];
  if (details.length === 0) return [{ message: error.message, line: undefined, schema: aboutSchema ? '' : undefined }];
  return details.map(({ message, line, file = '' }) => ({
    message,
    line,
    schema: aboutSchema ? file.replace(BASE, '') : undefined,
  }));
}

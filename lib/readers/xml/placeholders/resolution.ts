import { withLocation } from '../../../core/errors/beans-error.js';
import type { Finding } from '../../../core/errors/problem.js';
import type { Source } from '../../../core/places/source.js';
import type { ReaderHost } from '../../reader-host.js';
import type { XmlElement } from '../document/xml-element.js';
import { BEANS } from '../namespace-uris.js';

/** Gives nothing, and a finding, where a key has no value. */
export function resolvedByConfigurers(
  host: ReaderHost,
  text: string,
  source: Source,
  findings: Finding[],
): string | undefined {
  try {
    return host.registry.resolveEmbeddedValue(text);
  } catch (error) {
    findings.push(...withLocation(error, 'unresolved-placeholder', 'A placeholder cannot be resolved', source));
    return undefined;
  }
}

export function isInActiveProfile({ environment }: ReaderHost, element: XmlElement): boolean {
  for (let block: XmlElement | undefined = element; block; block = block.parent) {
    const profile = block.namespaceURI === BEANS && block.localName === 'beans' ? block.getAttribute('profile') : '';
    try {
      if (profile.trim() !== '' && !environment.acceptsProfiles(profile)) return false;
    } catch {
      // The reader reports a faulty expression, and passes its block over.
      return false;
    }
  }
  return true;
}

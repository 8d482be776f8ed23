import type { BeanDefinition } from '../../../beans/definition/bean-definition.js';
import { withLocation } from '../../../core/errors/beans-error.js';
import type { Reading } from '../../reading.js';
import type { DocumentElement } from '../document-element.js';
import type { XmlAttribute } from '../document/xml-element.js';
import { BEANS } from '../namespace-uris.js';
import { isCustom, parseCustomElement } from '../namespaces/handler-calls.js';
import { readBean } from './bean-element.js';
import { Block } from './block.js';

/** Reads the root of a document, which is `<beans>` or a custom element. */
export async function readRoot(reading: Reading, root: DocumentElement): Promise<void> {
  if (root.namespaceURI === BEANS) await readBlock(new Block(reading, root), root);
  else await parseCustomElement(new Block(reading, root), root);
}

async function readBlock(block: Block, element: DocumentElement): Promise<void> {
  const { journal, definitions } = block.host;
  const profile = element.getAttributeNode('profile');
  const holds = !profile || profileHolds(block, profile);
  const registered = (): BeanDefinition[] => definitions.entries().map(([, definition]) => definition);
  const before = journal && profile && new Set(registered());
  if (holds) await readChildren(block, element);
  if (!before || profile.value.trim() === '') return;
  const added = new Set(registered().filter((definition) => !before.has(definition)));
  journal.push({ kind: 'profile', holds, profile, block: element, definitions: added });
}

async function readChildren(block: Block, element: DocumentElement): Promise<void> {
  for (const { name, source } of element.attributes.filter(isCustom))
    block.host.warn(`'${name}' has no effect on <beans>.`, source);
  for (const child of element.children) {
    try {
      const waiting = readChild(block, child);
      if (waiting) await waiting;
      if (child.localName === 'bean') child.release();
    } catch (error) {
      block.problems.absorb(error);
    }
  }
}

function readChild(block: Block, element: DocumentElement): Promise<unknown> | undefined {
  if (element.namespaceURI !== BEANS) return parseCustomElement(block, element);
  switch (element.localName) {
    case 'bean':
      return readBean(block, element);
    case 'beans':
      return readBlock(new Block(block.reading, element, block), element);
    case 'import':
      return block.reading.importFrom(
        element.getAttribute('resource').trim(),
        element.getAttributeNode('resource')?.valueSource ?? element.source,
      );
    case 'alias':
      block.host.definitions.registerAlias(
        element.getAttribute('name').trim(),
        element.getAttribute('alias').trim(),
        element.source,
      );
  }
  return undefined;
}

function profileHolds(block: Block, profile: XmlAttribute): boolean {
  if (profile.value.trim() === '') return true;
  try {
    const holds = block.host.environment.acceptsProfiles(profile.value);
    return block.host.survey?.takesBranch() ?? holds;
  } catch (error) {
    block.problems.add(...withLocation(error, 'bad-profile', 'This block cannot be read', profile.valueSource));
    block.problems.noteLostDefinitions();
    return false;
  }
}

import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { messageOf, refusal } from '../../../core/errors/beans-error.js';
import { isObject } from '../../../core/runtime/objects.js';
import { importUnbundled } from '../../../reflection/loading/unbundled-package.js';
import type { Complaint, Validator } from './validator.js';

interface Peer {
  validateXML(xml: { file: string }, schema: string): Promise<unknown>;
}

// In a variable, so that neither the compiler nor an application's bundler looks for the optional peer.
const PEER = 'xsd-schema-validator';

/** Runs Xerces, the validator that Spring itself uses, in a JVM. */
export const validateWithXerces: Validator = async (document, schemas, entry) => {
  const peer = await loadPeer();
  const folder = await mkdtemp(path.join(tmpdir(), 'beanwire-'));
  try {
    const file = path.join(folder, 'document.xml');
    await writeFile(file, document);
    await Promise.all(Array.from(schemas, ([name, text]) => writeFile(path.join(folder, name), text)));
    await peer.validateXML({ file }, path.join(folder, entry));
    return [];
  } catch (error) {
    return complaintsOf(error);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
};

async function loadPeer(): Promise<Peer> {
  try {
    return ((await importUnbundled(PEER)) as { default: Peer }).default;
  } catch (cause) {
    throw refusal('missing-peer', `validation: 'xerces' needs the package ${PEER}, which is not installed.`, {
      cause,
      hint: `Install a JDK and run 'npm install ${PEER}'. Or use validation: 'xsd', which needs neither.`,
    });
  }
}

function complaintsOf(error: unknown): Complaint[] {
  if (!isObject(error) || !Array.isArray(error.messages)) {
    throw refusal('missing-peer', `validation: 'xerces' could not run Java: ${messageOf(error)}`, {
      cause: error,
      hint: "Install a JDK, and put it on the PATH or in JAVA_HOME. Or use validation: 'xsd'.",
    });
  }
  // The peer joins the lines that arrive together, so messages are told apart by their marks.
  const messages = error.messages
    .join('')
    .split(/\[(?:warning|error|fatal)\] /)
    .slice(1);
  if (messages.length === 0) {
    throw refusal('missing-peer', `validation: 'xerces' ran Java, which failed without naming a fault of the file.`, {
      cause: error,
      hint: `${PEER} ships a helper for Java 21, which its install script compiles anew. Allow that script, and run 'npm rebuild ${PEER}'.`,
    });
  }
  return messages.map((text) => {
    const [, message = text, line] = /^(.*) \((\d+):\d+\)$/s.exec(text) ?? [];
    return line === undefined ? { message, line, schema: '' } : { message, line: Number(line) };
  });
}

import path from 'node:path';
import type { WiringData } from '../../compiled/wiring-format.js';
import { readDocuments } from '../../context/configuration/property-file-loading.js';
import { run } from '../../core/async/task.js';
import { looksSecret, maskCredentials } from '../../core/errors/secrets.js';
import { readFileSync } from '../../core/resources/file-system.js';
import { isFile } from '../../core/resources/resource.js';
import { isInside } from '../checker/file-names.js';
import type { Warning } from '../examination/examination.js';
import type { ProjectPaths } from './project-paths.js';
import type { Surveyed } from './survey.js';

const DESCRIPTOR = /[/\\]META-INF[/\\]spring\.(handlers|factories)$/;
const NOT_SETTINGS = /\.xsd$|[/\\]META-INF[/\\]/;

/** The files that a start reads beside the bean files: which of them the module holds, and which stay outside. */
export class SettingsFiles {
  /** Every property file that some start may read. */
  readonly all: readonly string[];
  readonly #descriptors: readonly string[];
  readonly #embedded: readonly string[];

  constructor(
    private readonly surveyed: Surveyed,
    private readonly paths: ProjectPaths,
    embeds: boolean,
  ) {
    const { trace, branches, parts } = surveyed;
    const read = [...trace.read].filter((file) => !NOT_SETTINGS.test(file));
    this.all = [...new Set([...branches.propertyFiles, ...read])]
      .filter((file) => !branches.beanFiles.has(file) && isFile(file))
      .sort();
    this.#descriptors = [...trace.read].filter((file) => DESCRIPTOR.test(file));
    // A file elsewhere, such as under /etc, belongs to the machine. One of a package is nobody's to edit.
    const isOfProject = (file: string): boolean =>
      [paths.root, ...parts.host.locator.roots].some((root) => isInside(file, root));
    this.#embedded = this.all.filter((file) => paths.isInstalled(file) || (embeds && isOfProject(file)));
  }

  describe(): Pick<WiringData, 'packages' | 'embedded' | 'external'> {
    const { trace, branches } = this.surveyed;
    const relative = (file: string): string => this.paths.relative(file);
    const held = [...this.#descriptors, ...this.#embedded];
    const external = [...this.all, ...trace.located].filter(
      (file) => isFile(file) && !held.includes(file) && !branches.beanFiles.has(file) && !NOT_SETTINGS.test(file),
    );
    return {
      packages: [...new Set(this.#descriptors.map((file) => relative(path.dirname(path.dirname(file)))))],
      embedded: held.map((file) => {
        const bytes = readFileSync(file);
        // Line ends mean nothing in these formats, and would make the module differ from one checkout to the next.
        const isText = bytes.equals(Buffer.from(bytes.toString())) && !bytes.includes(0);
        return isText
          ? [relative(file), bytes.toString().replaceAll('\r\n', '\n')]
          : [relative(file), bytes.toString('base64'), 'base64'];
      }),
      external: [...new Set(external.map(relative))].sort(),
    };
  }

  async warnOfSecrets(): Promise<Warning[]> {
    const warnings: Warning[] = [];
    for (const file of this.#embedded.filter((each) => !this.paths.isInstalled(each))) {
      // The start reports a file that does not parse.
      const documents = await run(readDocuments(this.surveyed.parts, file, {})).catch(() => []);
      for (const { key, value, source } of documents.flatMap(({ entries = [] }) => entries)) {
        const written = value.replace(/\$\{[^:}]*:?\}/g, '').trim();
        if ((looksSecret(key) && written !== '') || maskCredentials(written) !== written)
          warnings.push({
            message: `'${key}' looks like a secret, and --embed puts it into the compiled module.`,
            source,
            hint: 'Take it from a variable, as in ${DB_PASSWORD}.',
          });
      }
    }
    return warnings;
  }
}

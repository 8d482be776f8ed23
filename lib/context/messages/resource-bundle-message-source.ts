import { whenLoaded } from '../../core/async/loading.js';
import { finish } from '../../core/async/task.js';
import { errorOf, refusal, withLocation } from '../../core/errors/beans-error.js';
import { folderOf } from '../../core/places/source.js';
import { readText } from '../../core/resources/resource.js';
import { parseProperties } from '../../core/text/properties-syntax.js';
import type { PropertyEntry } from '../../env/property-source.js';
import { XML_PROPERTIES } from '../configuration/optional-formats.js';
import { ContextAware } from '../support/context-aware.js';
import { suffixesOf } from './bundle-locales.js';
import { formatMessage } from './message-format.js';
import { noSuchMessage, readTail, toLocale, type MessageSource, type MessageTail } from './message-source.js';

type Bundle = ReadonlyMap<string, PropertyEntry>;

/** No message is this, so it shows that a parent has none. */
const ABSENT = '\0absent';

/** Messages from files such as `messages_de_CH.properties`, `messages_de.properties` and `messages.properties`. */
export class ResourceBundleMessageSource extends ContextAware implements MessageSource {
  /** Locations without locale and extension, from the bean file or a classpath root. Earlier ones win. */
  basenames: string[] = [];
  defaultEncoding = '';
  /** Tried for a locale that has no file of its own. */
  defaultLocale = '';
  /** Without a `defaultLocale`, whether the process's locale is tried in its place. */
  fallbackToSystemLocale = true;
  useCodeAsDefaultMessage = false;
  /** Whether a message is read as a pattern even where there are no arguments. */
  alwaysUseMessageFormat = false;
  /** After how long the files are read again. Never, if negative. */
  cacheSeconds = -1;
  parentMessageSource: MessageSource | null = null;
  /** For each basename, its bundles by suffix: `''`, `'_de'`, `'_de_ch'`. */
  #bundles: Map<string, Bundle>[] = [];
  #readAt = 0;

  setBasename(basename: string): void {
    this.basenames = [basename];
  }

  /** All files are read at once, so that a faulty one stops the start and no request waits for a disk. */
  afterPropertiesSet(): unknown {
    return finish(whenLoaded(() => this.#read()));
  }

  #read(): void {
    if (this.basenames.length === 0) throw refusal('bad-definition', "It needs 'basename' or 'basenames'.");
    this.#bundles = this.basenames.map((basename) => this.#readBundles(basename.trim()));
    this.#readAt = Date.now();
  }

  getMessage(code: string, args?: readonly unknown[] | null, ...tail: MessageTail): string {
    const { defaultMessage, locale: localeName } = readTail(tail);
    const locale = toLocale(localeName);
    if (this.cacheSeconds >= 0 && Date.now() - this.#readAt >= this.cacheSeconds * 1000) this.#read();
    const bundles = this.#bundlesFor(locale);
    const line = bundles.find((bundle) => bundle.has(code))?.get(code);
    if (line) return this.#fill(code, line, args ?? [], locale);

    const inherited = this.parentMessageSource?.getMessage(code, args, ABSENT, locale) ?? ABSENT;
    if (inherited !== ABSENT) return inherited;
    if (defaultMessage === ABSENT) return ABSENT;
    if (typeof defaultMessage === 'string') return this.#fill(code, { value: defaultMessage }, args ?? [], locale);
    if (this.useCodeAsDefaultMessage) return code;
    throw noSuchMessage(
      code,
      locale,
      bundles.flatMap((bundle) => [...bundle.keys()]),
    );
  }

  #fill(
    code: string,
    { value, source }: Omit<PropertyEntry, 'key'>,
    args: readonly unknown[],
    locale: Intl.Locale,
  ): string {
    try {
      return args.length > 0 || this.alwaysUseMessageFormat ? formatMessage(value, args, locale) : value;
    } catch (error) {
      throw errorOf(withLocation(error, 'bad-message', `The message '${code}' cannot be formatted`, source));
    }
  }

  #bundlesFor(locale: Intl.Locale): Bundle[] {
    return this.#bundles.flatMap((bySuffix) => {
      const existing = (wanted: Intl.Locale): Bundle[] =>
        suffixesOf(wanted).flatMap((suffix) => bySuffix.get(suffix) ?? []);
      const own = existing(locale);
      const fallsBack = own.length === 0 && (this.defaultLocale !== '' || this.fallbackToSystemLocale);
      return [
        ...(fallsBack ? existing(toLocale(this.defaultLocale || undefined)) : own),
        bySuffix.get('') ?? [],
      ].flat();
    });
  }

  #readBundles(basename: string): Map<string, Bundle> {
    const { host } = this.parts;
    const folders = [folderOf(this.place), ...host.locator.roots];
    const bundles = new Map<string, Bundle>();
    // As for a Java bundle, `i18n.messages` is `i18n/messages`.
    for (const stem of new Set([basename, basename.replace(/(?<=\w)\.(?=\w)/g, '/')])) {
      const name = stem.replace(/^.*[/:]/, '');
      const isBundle = (file: string): boolean => suffixIn(file, name) !== undefined;
      // Each locale's file comes from the first root that has one.
      const pattern = `${stem.replace(/^classpath:/, 'classpath*:')}*`;
      for (const file of new Set(
        folders.flatMap((folder) => host.locator.find(pattern, [folder], this.place, isBundle)),
      )) {
        const suffix = suffixIn(file, name) ?? '';
        const entries = bundles.has(suffix) ? undefined : this.#entriesOf(file);
        if (entries) bundles.set(suffix, new Map(entries.map((entry) => [entry.key, entry])));
      }
      if (bundles.size > 0) return bundles;
    }
    host.warn(
      `There is no bundle '${basename}': no file such as ${basename}.properties or ${basename}_en.properties.`,
      this.place,
    );
    return bundles;
  }

  /** @throws StillLoading */
  #entriesOf(file: string): PropertyEntry[] | undefined {
    const { host } = this.parts;
    if (!/\.xml$/i.test(file)) {
      const text = readText(file, { ...host, encoding: this.defaultEncoding || undefined, latin1Fallback: true });
      return parseProperties(text).map(({ key, value, valueSource }) => ({ key, value, source: valueSource }));
    }
    const text = readText(file, host);
    // A bean file may have the name of the bundle.
    return /<properties[\s/>]/.test(text.text) ? XML_PROPERTIES.read(text, host).flat() : undefined;
  }
}

function suffixIn(file: string, name: string): string | undefined {
  const rest = file.replace(/^.*[/\\]/, '').slice(name.length);
  return /^((?:_[a-z]{2,3}(?:[_-]\w+)*)?)\.(?:properties|xml)$/i.exec(rest)?.[1]?.toLowerCase().replaceAll('-', '_');
}

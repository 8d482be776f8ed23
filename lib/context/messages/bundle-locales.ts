/** Chinese is written in the script that a country uses, and a script stands for its main country. */
const CHINESE_SCRIPTS: Partial<Record<string, string>> = { CN: 'Hans', SG: 'Hans', TW: 'Hant', HK: 'Hant', MO: 'Hant' };
const CHINESE_REGIONS: Partial<Record<string, string>> = { Hans: 'CN', Hant: 'TW' };

/** The languages that Java finds under a second code too. */
const OTHER_CODES: Partial<Record<string, string>> = {
  nb: 'no',
  no: 'nb',
  nn: 'no',
  he: 'iw',
  id: 'in',
  yi: 'ji',
  fil: 'tl',
};

/** The endings of a locale's bundles, in lower case, from the most exact to the least: `_zh_hant_tw`, `_zh_hant`, `_zh_tw`, `_zh`. */
export function suffixesOf(locale: Intl.Locale): string[] {
  const { language, baseName } = locale;
  const isChinese = language === 'zh';
  const script = locale.script ?? (isChinese ? CHINESE_SCRIPTS[locale.region ?? ''] : undefined);
  const region = locale.region ?? (isChinese ? CHINESE_REGIONS[locale.script ?? ''] : undefined);
  const variant = /-([a-z\d]{5,8}|\d[a-z\d]{3})$/i.exec(baseName)?.[1];

  const forms = [[script, region, variant], [script, region], [script], [region, variant], [region], []];
  const languages = [language, OTHER_CODES[language] ?? []].flat();
  return forms
    .filter((parts) => parts.every(Boolean))
    .flatMap((parts) => languages.map((code) => ['', code, ...parts].join('_').toLowerCase()));
}

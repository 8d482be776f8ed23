import { refusal } from '../../core/errors/beans-error.js';
import { didYouMean } from '../../core/errors/suggest.js';

/** `'de-CH'`, `'de_CH'`, or an `Intl.Locale`. Without one, the process's own applies. */
export type LocaleName = string | Intl.Locale;

/** Gives texts by code and locale. A context passes such calls to its bean `messageSource`, or else to its parent. */
export interface MessageSource {
  /** Throws where there is no such message. */
  getMessage(code: string, args?: readonly unknown[] | null, locale?: LocaleName): string;
  getMessage(
    code: string,
    args: readonly unknown[] | null | undefined,
    defaultMessage: string,
    locale: LocaleName | undefined,
  ): string;
}

/** The arguments of `getMessage` after the code and the values: as in Spring, a default comes only before a locale. */
export type MessageTail = [locale?: LocaleName] | [defaultMessage: string, locale: LocaleName | undefined];

export function readTail(tail: MessageTail): { defaultMessage?: string; locale?: LocaleName } {
  return tail.length === 2 ? { defaultMessage: tail[0], locale: tail[1] } : { locale: tail[0] };
}

export function toLocale(name: LocaleName | undefined): Intl.Locale {
  try {
    // Java's root locale is the empty text.
    return new Intl.Locale(
      String(name ?? new Intl.DateTimeFormat().resolvedOptions().locale).replaceAll('_', '-') || 'und',
    );
  } catch {
    throw refusal('bad-argument', `'${String(name)}' is not a locale.`, {
      hint: "Write one such as 'de-CH'. A default message needs a fourth argument after it: the locale, or undefined.",
    });
  }
}

export function noSuchMessage(code: string, locale: Intl.Locale, known: Iterable<string> | undefined): Error {
  return refusal('no-such-message', `There is no message '${code}' for the locale '${locale.baseName}'.`, {
    hint: known
      ? (didYouMean(code, known) ?? 'Add it to the bundle without a locale, which every locale falls back to.')
      : "Define a bean named 'messageSource'.",
  });
}

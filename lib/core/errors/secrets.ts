import { kebabCase } from '../text/words.js';

export const MASK = '****';

const SECRET_NAME =
  /pass(?:word|wd|phrase|code)|(?:^|[^a-z])pass(?![a-z])|pwd|secret|token|credential|authorization|(?:^|[^a-z]|api|access|private)keys?(?![a-z])/;
// People leave a '/' or a '#' in a password unescaped. A colon with digits before a '/' is a port.
export const URL_CREDENTIALS =
  /:\/\/(?<value>[^\s/?#:"'<>]{0,256}:(?!\d+[/?#])[^\s"'<>]{0,512}|[^\s/?#"'<>]{1,512})@/dg;
export const URL_PARAMETER = /[?&;](?<key>[\w.-]{1,64})=(?<value>[^\s&;"'<>]+)/dg;
export const PLACEHOLDER_DEFAULT = /\$\{(?<key>[^:{}\s]{1,200}):(?<value>[^}\n]+)/dg;

export function looksSecret(name: string): boolean {
  return SECRET_NAME.test(kebabCase(name));
}

/** Text that shows by its form that it is a secret, whatever its key is. */
export const SECRET_FORMS = [
  // Oracle's jdbc:oracle:thin:user/password@host, and the user:password@tcp(host) of MySQL's drivers.
  /\boracle:\w{1,8}:(?<value>[^\s/@'<>]{1,256}\/[^\s'<>]{1,512})@/dg,
  /(?<![^\s"'=>])(?<value>[\w.-]{1,64}:[^\s"'<>]{1,512})@(?:tcp|unix)\(/dg,
  /\b(?:Bearer|Basic) (?<value>(?=[a-z]*[^\sa-z])[\w.~+/-]{8,}=*)/dg,
  /(?<![\w-])--(?:password|passwd|secret|token|api-key)[= ](?<value>[^\s"'<>]+)/dg,
  /(?:password|passwd|pwd|secret)=(?!\$\{)(?<value>[^\s"'<>;&*]+)/dgi,
  /-----BEGIN [A-Z ]{0,32}PRIVATE KEY-----(?<value>[^]*?)(?=-----END|$)/dg,
];

/** Masks the user and password, and secret parameters, of any URL in the text, and the other forms of secrets. */
export function maskCredentials(text: string): string {
  const mask = (whole: string, value: string): string =>
    whole.slice(0, whole.lastIndexOf(value)) + MASK + whole.slice(whole.lastIndexOf(value) + value.length);
  const masked = /[@=]|Bearer|Basic|--/.test(text)
    ? SECRET_FORMS.reduce((rest, form) => rest.replace(form, mask), text)
    : text;
  if (!masked.includes('://') && !masked.includes('jdbc:')) return masked;
  return masked
    .replace(URL_CREDENTIALS, `://${MASK}@`)
    .replace(URL_PARAMETER, (whole, key: string) => (looksSecret(key) ? `${whole.charAt(0)}${key}=${MASK}` : whole));
}

/** Masks what a value shows to be secret itself: as above, `password=...` in a connection string, and `${password:...}`. */
export function maskWithin(text: string): string {
  const maskValue = (whole: string, key: string, value: string): string =>
    looksSecret(key) ? whole.slice(0, -value.length) + MASK : whole;
  // Text over several lines may be a properties file, in which a space will do between a key and its value.
  const lines = text.includes('\n') ? text.replace(/^[ \t]*([\w.-]{1,64})[ \t:]+([^\s=].*)/gm, maskValue) : text;
  return maskCredentials(lines)
    .replace(PLACEHOLDER_DEFAULT, maskValue)
    .replace(/(?<![\w.-])([\w.-]{1,64})(?:[ \t]*=|":)[ \t]*("[^"]*"|[^;&\n]+)/g, (whole, key: string, value: string) =>
      looksSecret(key) ? maskValue(whole, key, value) : whole.slice(0, -value.length) + maskPairs(value),
    );
}

/** Pairs may also be set apart by spaces or commas. */
function maskPairs(text: string): string {
  return text.replace(
    /(?<![\w.-])([\w.-]{1,64})([ \t]*=[ \t]*|":[ \t]*)("[^"]*"|[^\s,]+)/g,
    (whole, key: string, sign: string) => (looksSecret(key) ? key + sign + MASK : whole),
  );
}

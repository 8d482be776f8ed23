import { createHash } from 'node:crypto';

export class Links {
  codeLength = 6;
  schemes = ['https:'];

  constructor(store) {
    this.store = store;
  }

  /** Gives nothing for a target that may not be linked to. */
  shorten(target) {
    const url = URL.parse(target);
    if (!url || !this.schemes.includes(url.protocol)) return undefined;
    const code = createHash('sha256').update(url.href).digest('base64url').slice(0, this.codeLength);
    this.store.set(code, url.href);
    return code;
  }

  resolve(code) {
    return this.store.get(code);
  }
}

export class Mailer {
  /** @type {number | undefined} */
  port;

  /** @param {string} host */
  constructor(host) {
    this.host = host;
    this.footer = '';
  }
}

import { log } from './log.js';

export class Pool {
  constructor(readonly url: string) {}

  close() {
    log.push(`closed ${this.url}`);
  }
}

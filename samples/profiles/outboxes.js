import { appendFile } from 'node:fs/promises';

export class ConsoleOutbox {
  send(text) {
    console.log(text);
  }
}

/** Leaves each mail in a file, for a mail relay to pick up. */
export class SpoolOutbox {
  file = '';
  sender = '';

  async send(text) {
    await appendFile(this.file, `${JSON.stringify({ from: this.sender, text })}\n`);
    console.log(`Spooled to ${this.file}`);
  }
}

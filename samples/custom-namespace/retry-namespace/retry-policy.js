import { setTimeout as pause } from 'node:timers/promises';

export class RetryPolicy {
  attempts = 1;
  pauseMs = 0;
  codes = [];

  async run(action) {
    for (let attempt = 1; ; attempt++) {
      try {
        return await action();
      } catch (error) {
        if (attempt >= this.attempts || !this.codes.includes(error.code)) throw error;
        await pause(this.pauseMs * attempt);
      }
    }
  }
}

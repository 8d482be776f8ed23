import { BACKGROUND_WORK, RunningWork, type Lifecycle } from '../../index.js';

/** Just after the executors, whose work may begin transactions. */
const PHASE = 2 ** 30 - 1;

/** A bean that runs methods in transactions. A context that stops waits for those, with their listeners. */
export abstract class OpenTransactions implements Lifecycle {
  readonly [BACKGROUND_WORK] = new RunningWork(() => undefined);
  #isRunning = true;

  start(): void {
    this.#isRunning = true;
  }

  async stop(): Promise<void> {
    await this[BACKGROUND_WORK].ended();
    this.#isRunning = false;
  }

  isRunning(): boolean {
    return this.#isRunning;
  }

  getPhase(): number {
    return PHASE;
  }
}

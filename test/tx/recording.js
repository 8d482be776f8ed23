import { currentTransaction, runInTransaction, TransactionManager } from 'beanwire/tx';

/** A manager that writes what it is asked to do to `log`. `atCommit` may delay a commit, or make it fail. */
export class Recording {
  static interfaces = [TransactionManager];
  atCommit = () => undefined;
  #begun = 0;

  constructor(log) {
    this.log = log;
  }

  async begin({ isolation, readOnly }) {
    const name = `t${++this.#begun}`;
    const step = (what) => async () => void this.log.push(await what);
    await step(`begin ${name}${readOnly ? ` ${isolation} read-only` : ''}`)();
    return {
      connection: name,
      commit: () => Promise.resolve(this.atCommit()).then(step(`commit ${name}`)),
      rollback: step(`rollback ${name}`),
      savepoint: () => step('savepoint')().then(() => ({ commit: step('release'), rollback: step('undo') })),
      cancel: () => this.log.push(`cancel ${name}`),
    };
  }
}

/** Gives each test of a suite a new manager and an empty log. */
export function useRecording() {
  const log = [];
  const recording = {
    log,
    within: (propagation, work, more) => runInTransaction(recording.manager, { propagation, ...more }, work),
    use: async () => void log.push(`use ${(await currentTransaction(recording.manager)?.getConnection()) ?? 'none'}`),
    fail: () => Promise.reject(new Error('failed')),
  };
  beforeEach(() => {
    log.length = 0;
    recording.manager = new Recording(log);
  });
  return recording;
}

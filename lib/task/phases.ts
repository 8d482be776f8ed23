/** The phases of the shutdown, from first to last. Each is ahead of the beans of phase 0, which the work may use. */
export const PHASES = {
  /** Beyond Spring's last phase, so that a task runs only while all other beans do. */
  schedules: 2 ** 31 + 1,
  scheduler: 2 ** 31,
  /** After the servers, which give work to the executors. */
  asyncCalls: 2 ** 30 + 1,
  executor: 2 ** 30,
};

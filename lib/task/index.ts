export { Async, Scheduled } from './annotations.js';
export type { AsyncUncaughtExceptionHandler } from './async-advisor.js';
export { EnableAsync, enableAsync, EnableScheduling, enableScheduling, registerScheduledTasks } from './enabling.js';
export type { ScheduledMethod } from './scheduled-method.js';
export { TaskExecutor } from './task-executor.js';
export { TaskScheduler } from './task-scheduler.js';
export type { Schedule } from './triggers.js';

import { springNamespace } from '../namespace-uris.js';
import { PROXY_TARGET_CLASS } from './aop.js';
import type { AttributeRule, Vocabulary } from './vocabulary.js';

const id: AttributeRule = { doc: "The bean's name.", required: true };
const scheduler: AttributeRule = { doc: 'A task:scheduler. Without one, any number of tasks may run at once.' };

export const taskVocabulary: Vocabulary = {
  prefix: 'task',
  namespace: springNamespace('task'),
  doc: 'Runs methods on a schedule, or in the background.',
  elements: {
    'annotation-driven': {
      doc: 'Has @Scheduled and @Async take effect.',
      type: {
        attributes: {
          executor: { doc: 'The executor of the @Async methods that name none.' },
          'exception-handler': { doc: 'A bean with handleUncaughtException, for @Async calls that nobody waits for.' },
          scheduler,
          mode: { doc: 'There is only one.', type: ['proxy'] },
          ...PROXY_TARGET_CLASS,
        },
      },
    },
    executor: {
      doc: 'Runs work in the background, a limited amount at a time.',
      type: {
        attributes: {
          id,
          'pool-size': {
            doc: "How much runs at once: '5', or '5-25' to go up to 25 while the queue is full. 1 by default.",
          },
          'queue-capacity': { doc: 'How much may wait. Any amount, by default.' },
          'rejection-policy': {
            doc: 'What happens to work that finds the queue full.',
            type: ['ABORT', 'CALLER_RUNS', 'DISCARD', 'DISCARD_OLDEST'],
            isResolvedLate: true,
          },
          'keep-alive': { doc: 'It changes nothing: there are no threads to keep.' },
        },
      },
    },
    scheduler: {
      doc: 'Runs scheduled tasks, a limited number at a time.',
      type: { attributes: { id, 'pool-size': { doc: 'How many run at once. 1 by default.' } } },
    },
    'scheduled-tasks': {
      doc: 'Holds scheduled methods.',
      type: { attributes: { scheduler }, content: [{ elements: ['scheduled'], many: true }] },
    },
    scheduled: {
      doc: 'Calls a method of a bean again and again. A call never overlaps the one before.',
      type: {
        attributes: {
          ref: { doc: 'The bean.', required: true },
          method: { doc: 'Its method.', required: true },
          cron: { doc: "Second, minute, hour, day, month and weekday: '0 30 9 * * MON-FRI'. '-' turns it off." },
          zone: { doc: "The time zone of the cron expression: 'Europe/Zurich'. By default that of the machine." },
          'fixed-rate': { doc: "From one start to the next, in milliseconds or as in '5s' and 'PT5S'." },
          'fixed-delay': { doc: 'From one end to the next start.' },
          'initial-delay': { doc: 'Before the first start. Alone, it has the method run once.' },
        },
      },
    },
  },
};

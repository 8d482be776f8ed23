import { loadContext } from 'beanwire';
import { Reminders } from './reminders.js';

const context = await loadContext(new URL('./beans.xml', import.meta.url));
await context.getBean(Reminders).remind([
  { id: 'A-17', amount: 40, daysLate: 1 },
  { id: 'A-12', amount: 1250.5, daysLate: 30 },
]);
await context.close();

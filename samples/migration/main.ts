import { loadContext } from 'beanwire';
import { Desk } from './legacy/desk.js';

await using context = await loadContext(new URL('./beans.xml', import.meta.url));
const desk = context.getBean(Desk);
desk.serve('Ada', 'Emma');
desk.serve('Ada', 'Persuasion');
desk.serve('Bo', 'Emma');

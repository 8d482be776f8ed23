import { loadContext } from 'beanwire';
import { RateFeed } from './rate-feed.js';

const context = await loadContext(new URL('./beans.xml', import.meta.url));
console.log(await context.getBean(RateFeed).latest());
await context.close();

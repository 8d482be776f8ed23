import { loadContext } from 'beanwire';
import { Shipping } from './shipping.js';

const context = await loadContext(new URL('./beans.properties', import.meta.url));
const shipping = context.getBean(Shipping);

for (const [country, total] of [
  ['DE', 40],
  ['DE', 120],
  ['FR', 120],
]) {
  console.log(`${total} EUR to ${country}: ${shipping.quote(country, total).toFixed(2)} EUR`);
}
await context.close();

import { loadContext } from 'beanwire';
import { Endpoint } from './endpoint.js';

const context = await loadContext(new URL('./beans.xml', import.meta.url), { strict: true });
const { url } = context.getBean(Endpoint);

if (process.argv.includes('--serve')) {
  context.registerShutdownHook();
  console.log(`Listening on ${url}. Stop with Ctrl+C.`);
} else {
  const code = await (await fetch(`${url}/?target=https://nodejs.org/api/`, { method: 'POST' })).text();
  const response = await fetch(`${url}/${code}`, { redirect: 'manual' });
  console.log(`/${code} redirects to ${response.headers.get('location')}`);
  await context.close();
}

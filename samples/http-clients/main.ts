import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { loadContext } from 'beanwire';
import { Application } from './application.js';

// Stands in for a weather service.
const server = createServer(({ url = '' }, response) => {
  response.end(JSON.stringify({ city: decodeURIComponent(url.slice('/forecasts/'.length)), celsius: 24 }));
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const properties = { 'forecasts.url': `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
const context = await loadContext(Application, { properties });
await context.getBean(Application).run();
await context.close();
server.close();

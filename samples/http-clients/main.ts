import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Configuration, Inject, loadContext } from 'beanwire';
import { Forecasts } from './clients/forecasts.js';
import { EnableHttpClients } from './extension/enable-http-clients.js';

@Configuration()
@EnableHttpClients('./clients')
@Inject(Forecasts)
class Application {
  constructor(private readonly forecasts: Forecasts) {}

  async run(): Promise<void> {
    const { city, celsius } = await this.forecasts.forCity('São Paulo');
    console.log(`${city}: ${celsius} °C`);
  }
}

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

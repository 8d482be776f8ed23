import { Configuration, Inject } from 'beanwire';
import { Forecasts } from './clients/forecasts.js';
import { EnableHttpClients } from './extension/enable-http-clients.js';

@Configuration()
@EnableHttpClients('./clients')
@Inject(Forecasts)
export class Application {
  constructor(private readonly forecasts: Forecasts) {}

  async run(): Promise<void> {
    const { city, celsius } = await this.forecasts.forCity('São Paulo');
    console.log(`${city}: ${celsius} °C`);
  }
}

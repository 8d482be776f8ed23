import { Get, HttpClient } from '../extension/annotations.js';

@HttpClient('${forecasts.url}')
export class Forecasts {
  @Get('/forecasts/{0}')
  forCity(city: string): Promise<{ city: string; celsius: number }> {
    throw new Error(`Only the container's Forecasts can ask for ${city}.`);
  }
}

import {
  Bean,
  ComponentScan,
  Configuration,
  ImportResource,
  Inject,
  Primary,
  Profile,
  PropertySource,
  value,
} from 'beanwire';
import { Region } from './annotations.js';
import { Pool } from './pool.js';

@Configuration
@ComponentScan('./services')
@PropertySource('./app.properties')
@ImportResource('./legacy.xml')
export class AppConfig {
  @Bean
  @Region('eu')
  @Inject(value('${db.eu}'))
  async euPool(url: string) {
    await Promise.resolve();
    return new Pool(url);
  }

  @Bean({ type: Pool })
  @Primary
  usPool() {
    return new Pool('us');
  }

  @Bean(['report', 'summary'])
  makeReport() {
    return { pool: this.usPool() };
  }

  @Bean
  @Profile('debug')
  static tracer() {
    return 'tracer';
  }
}

import { annotate, Bean, Configuration, Inject, value } from 'beanwire';
import { ConditionalOnMissingBean, ConditionalOnProperty } from 'beanwire/boot';
import { Greeter } from './greeter.js';

export class GreetingAutoConfiguration {
  greeter(salutation) {
    return new Greeter(salutation);
  }
}
annotate(
  GreetingAutoConfiguration,
  Configuration,
  ConditionalOnProperty({ name: 'greeting.enabled', matchIfMissing: true }),
);
annotate(
  GreetingAutoConfiguration,
  'greeter',
  Bean({ type: Greeter }),
  ConditionalOnMissingBean,
  Inject(value('${greeting.salutation:Hello}')),
);

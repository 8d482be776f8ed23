import { annotate, Inject } from 'beanwire';
import { ApplicationRunner } from 'beanwire/boot';
import { Greeter } from 'greeting-starter';

export class Reception {
  static interfaces = [ApplicationRunner];

  constructor(greeter) {
    this.greeter = greeter;
  }

  run({ nonOptionArgs: names }) {
    for (const name of names) console.log(this.greeter.greet(name));
  }
}
annotate(Reception, Inject(Greeter));

export class Shouter extends Greeter {
  greet(name) {
    return `HEY, ${name.toUpperCase()}!`;
  }
}

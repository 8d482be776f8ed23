export class Greeter {
  constructor(salutation = 'Hello') {
    this.salutation = salutation;
  }

  greet(name) {
    return `${this.salutation}, ${name}.`;
  }
}

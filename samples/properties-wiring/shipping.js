export class Rate {
  countries = [];
  freeFrom = Infinity;

  constructor(price = 0) {
    this.price = price;
  }
}

export class Shipping {
  rates = [];

  quote(country, orderTotal) {
    const rate = this.rates.find(({ countries }) => countries.includes(country));
    if (!rate) throw new Error(`Nothing is shipped to ${country}.`);
    return orderTotal >= rate.freeFrom ? 0 : rate.price;
  }
}

export interface Product {
  readonly sku: string;
  readonly cents: number;
  readonly initialStock: number;
}

export class Catalogue {
  constructor(readonly products: readonly Product[]) {}

  find(sku: string): Product | undefined {
    return this.products.find((product) => product.sku === sku);
  }
}

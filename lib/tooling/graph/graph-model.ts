/** The beans of a context and who needs whom. `--format json` prints it as it is. Secrets in it are masked. */
export interface Graph {
  readonly version: 1;
  /** In the order of their definitions. */
  readonly beans: readonly GraphBean[];
  /** Both ends of each are among the beans. Two beans have at most one in each direction. */
  readonly edges: readonly GraphEdge[];
}

export interface GraphBean {
  readonly name: string;
  readonly aliases: readonly string[];
  /** Its class or its factory. */
  readonly madeBy: string;
  readonly scope: string;
  readonly lazy: boolean;
  readonly abstract: boolean;
  /** `config/beans.xml:14` */
  readonly place: string;
  /** What it is given: `{ target: 'property pageSize', value: '"50"' }`. */
  readonly values: readonly { readonly target: string; readonly value: string }[];
}

export interface GraphEdge {
  /** The bean that needs the other. */
  readonly from: string;
  readonly to: string;
  /** `deferred` is for a bean that is only named, or fetched later. `parent` leads to an inherited definition. */
  readonly kind: 'needs' | 'deferred' | 'parent';
  /** Through what: `property mailer`, `depends-on`. */
  readonly via: readonly string[];
}

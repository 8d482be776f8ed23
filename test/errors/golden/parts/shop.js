export class Pool {
  size = 4;
  password = null;
  end() {}
}

export class Orders {
  pageSize = 20;
  constructor(pool, retries = 0) {
    this.pool = pool;
    this.retries = retries;
  }
  migrate() {
    throw new Error('relation "orders" does not exist');
  }
}

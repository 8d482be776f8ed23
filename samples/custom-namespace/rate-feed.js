/** Stands in for a service behind a bad connection: it answers every third call. */
export class RateFeed {
  retryPolicy = null;
  #calls = 0;

  latest() {
    return this.retryPolicy.run(() => this.#request());
  }

  #request() {
    console.log(`Call ${++this.#calls}`);
    if (this.#calls % 3 !== 0) throw Object.assign(new Error('The connection was reset.'), { code: 'ECONNRESET' });
    return { USD: 1.08 };
  }
}

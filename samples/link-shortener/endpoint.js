import { once } from 'node:events';

/** With `start`, `stop`, `isRunning` and `isAutoStartup`, the container starts and stops it. */
export class Endpoint {
  host = '127.0.0.1';
  port = 8080;

  constructor(server) {
    this.server = server;
  }

  get url() {
    return `http://${this.host}:${this.server.address().port}`;
  }

  async start() {
    await once(this.server.listen(this.port, this.host), 'listening');
  }

  async stop() {
    await once(this.server.close(), 'close');
  }

  isRunning() {
    return this.server.listening;
  }

  isAutoStartup() {
    return true;
  }
}

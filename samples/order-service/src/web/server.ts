import { ApplicationContext, Autowired, type GenericApplicationContext, type Lifecycle } from 'beanwire';
import { mountFastify } from 'beanwire/web';
import Fastify, { type FastifyInstance } from 'fastify';

/** It listens once all other beans are ready, and stops before they do. */
export class Server implements Lifecycle {
  host = '';
  port = 0;
  logging = false;
  url: string | undefined;
  @Autowired(ApplicationContext) private readonly context!: GenericApplicationContext;
  #app: FastifyInstance | undefined;

  async start(): Promise<void> {
    const app = (this.#app = Fastify({ logger: this.logging }));
    await mountFastify(this.context, app);
    this.url = await app.listen({ host: this.host, port: this.port });
  }

  async stop(): Promise<void> {
    await this.#app?.close();
    this.#app = this.url = undefined;
  }

  isRunning(): boolean {
    return this.#app !== undefined;
  }

  isAutoStartup(): boolean {
    return true;
  }
}

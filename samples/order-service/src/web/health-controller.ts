import { Inject } from 'beanwire';
import { GetMapping, ResponseStatus, RestController } from 'beanwire/web';
import type { Pool } from 'pg';

@ResponseStatus({ code: 503, reason: 'The database is down.' })
class DatabaseDown extends Error {}

/** A database that hangs is as good as down. */
const PROBE = { text: 'SELECT 1', query_timeout: 2000 };

@RestController
@Inject('pool')
export class HealthController {
  constructor(private readonly pool: Pool) {}

  @GetMapping('/health')
  async check(): Promise<object> {
    await this.pool.query(PROBE).catch((cause: unknown) => {
      throw new DatabaseDown('The database does not answer.', { cause });
    });
    return { status: 'up' };
  }
}

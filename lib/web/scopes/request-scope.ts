import type { Scope } from '../../index.js';
import { Visit } from './visit.js';

export class RequestBeans implements Scope {
  get(name: string, create: () => unknown): unknown {
    const beans = Visit.active().beansOf(this);
    const known = beans.get(name);
    if (known !== undefined) return known;
    const bean = create();
    beans.set(name, bean);
    return bean;
  }

  remove(name: string): void {
    Visit.current()?.beansOf(this).delete(name);
  }

  registerDestructionCallback(_: string, destroy: () => Promise<void>): void {
    Visit.current()?.atEnd(destroy);
  }
}

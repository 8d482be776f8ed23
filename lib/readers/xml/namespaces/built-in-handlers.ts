import { Feature } from '../../../core/runtime/feature.js';
import { OPTIONS, springNamespace } from '../namespace-uris.js';
import type { NamespaceHandler } from './namespace-handler.js';

type HandlerModule = Promise<{ default: new () => Partial<NamespaceHandler> }>;
type HandlerImport = () => HandlerModule;

const AOP = /* @__PURE__ */ new Feature<HandlerModule>('the aop namespace');
const TASK = /* @__PURE__ */ new Feature<HandlerModule>('the task namespace');
const TX = /* @__PURE__ */ new Feature<HandlerModule>('the tx namespace');

/** The one edge from lib/ to handlers/. An application pays for a namespace only once it uses it. */
export const BUILT_IN_HANDLERS: ReadonlyMap<string, HandlerImport> = new Map<string, HandlerImport>([
  [springNamespace('p'), () => import('../../../../handlers/p.js')],
  [springNamespace('c'), () => import('../../../../handlers/c.js')],
  [OPTIONS, () => import('../../../../handlers/o.js')],
  [springNamespace('util'), () => import('../../../../handlers/util.js')],
  [springNamespace('context'), () => import('../../../../handlers/context.js')],
  [springNamespace('aop'), async () => await AOP.get()],
  [springNamespace('task'), async () => await TASK.get()],
  [springNamespace('tx'), async () => await TX.get()],
]);

export function provideAop(): void {
  AOP.provide(() => import('../../../../handlers/aop.js'));
}

export function provideTask(): void {
  TASK.provide(() => import('../../../../handlers/task.js'));
}

export function provideTx(): void {
  TX.provide(() => import('../../../../handlers/tx.js'));
}

import { OPTIONS, springNamespace } from '../namespace-uris.js';
import type { NamespaceHandler } from './namespace-handler.js';

type HandlerImport = () => Promise<{ default: new () => Partial<NamespaceHandler> }>;

/** The one edge from lib/ to handlers/. An application pays for a namespace only once it uses it. */
export const BUILT_IN_HANDLERS: ReadonlyMap<string, HandlerImport> = new Map<string, HandlerImport>([
  [springNamespace('p'), () => import('../../../../handlers/p.js')],
  [springNamespace('c'), () => import('../../../../handlers/c.js')],
  [OPTIONS, () => import('../../../../handlers/o.js')],
  [springNamespace('util'), () => import('../../../../handlers/util.js')],
  [springNamespace('context'), () => import('../../../../handlers/context.js')],
  [springNamespace('aop'), () => import('../../../../handlers/aop.js')],
  [springNamespace('task'), () => import('../../../../handlers/task.js')],
  [springNamespace('tx'), () => import('../../../../handlers/tx.js')],
]);

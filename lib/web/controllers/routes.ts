import { relative } from 'node:path';
import {
  BeansError,
  Controller,
  MergedAnnotations,
  type GenericApplicationContext,
  type MergedAnnotation,
  type ProblemReport,
  type Source,
} from '../../index.js';
import { findOnClass } from '../ancestry.js';
import { HTTP_METHODS, RequestMapping, type HttpMethod } from '../annotations.js';
import { adviceOf } from './advice.js';
import { Handler } from './handler.js';
import { joinPaths, parsePath, shapeOf, type PathPart } from './route-path.js';
import { typedBeansOf, WebBean } from './web-bean.js';

export interface Route {
  readonly method: HttpMethod;
  readonly path: readonly PathPart[];
  readonly handler: Handler;
  readonly source: Source;
}

/** A route as it is written. Without a method, it takes those that no other of its path does. */
interface Mapping extends Omit<Route, 'method'> {
  readonly method: HttpMethod | undefined;
  readonly written: string;
}

type Use = MergedAnnotation<{ value: string[]; method: HttpMethod[] }>;

/** The hosts answer HEAD by the route for GET, and OPTIONS is left to their CORS plugins. */
const DEFAULT_METHODS = HTTP_METHODS.filter((method) => method !== 'HEAD' && method !== 'OPTIONS');

/**
 * The routes of a context's controllers. The more exact come first, so that a host which takes the first that fits takes the best.
 * @throws BeansError with every problem
 */
export async function routesOf(context: GenericApplicationContext): Promise<Route[]> {
  const problems: ProblemReport[] = [];
  const advice = await adviceOf(context, problems);
  const mappings = (await controllersOf(context, problems)).flatMap((controller) => {
    const applying = advice.filter(({ appliesTo }) => appliesTo(controller)).map(({ bean }) => bean);
    const onClass = findOnClass(controller.type, RequestMapping);
    return controller.methodsWith(RequestMapping).flatMap((method) => {
      const handler = new Handler(method, applying);
      return method.annotations.getAll(RequestMapping).flatMap((use) => {
        try {
          return mappingsOf(context, handler, onClass, use);
        } catch (error) {
          if (!(error instanceof BeansError)) throw error;
          problems.push(...error.problems.map((problem) => ({ ...problem, source: use.source })));
          return [];
        }
      });
    });
  });
  const byKey = withoutRivals(mappings, problems);
  if (problems.length > 0) throw BeansError.of(...problems);
  const routes = [...byKey.values()].flatMap(({ method, ...rest }) =>
    (method ? [method] : DEFAULT_METHODS.filter((each) => !byKey.has(keyOf(each, rest.path)))).map((each) => ({
      ...rest,
      method: each,
    })),
  );
  const rankOf = ({ path, method }: Route): string => shapeOf(path) + String(HTTP_METHODS.indexOf(method));
  return routes.sort((a, b) => (rankOf(a) < rankOf(b) ? -1 : 1));
}

async function controllersOf(context: GenericApplicationContext, problems: ProblemReport[]): Promise<WebBean[]> {
  const controllers: WebBean[] = [];
  for (const [name, type] of typedBeansOf(context)) {
    if (findOnClass(type, Controller)) controllers.push(await WebBean.of(context, name, type, problems));
    else if (MergedAnnotations.methodsWith(type, RequestMapping).size > 0)
      context.reportWarning(`The mappings of '${name}' have no effect: it is no @Controller or @RestController.`);
  }
  return controllers;
}

function mappingsOf(
  context: GenericApplicationContext,
  handler: Handler,
  onClass: Use | undefined,
  use: Use,
): Mapping[] {
  const pathsOf = (paths: readonly unknown[] = []): string[] =>
    paths.length > 0 ? paths.map((path) => context.resolveEmbeddedValue(String(path))) : [''];
  const methods = new Set([...(onClass?.attributes.method ?? []), ...use.attributes.method]);
  for (const method of methods) {
    if (!HTTP_METHODS.includes(method))
      throw BeansError.of({
        code: 'bad-route',
        message: `The method '${method}' is none of ${HTTP_METHODS.join(', ')}.`,
      });
  }
  const paths = pathsOf(onClass?.attributes.value).flatMap((first) =>
    pathsOf(use.attributes.value).map((second) => joinPaths(first, second)),
  );
  return [...new Set(paths)].flatMap((written) =>
    (methods.size > 0 ? [...methods] : [undefined]).map((method) => ({
      method,
      path: parsePath(written),
      written,
      handler,
      source: use.source,
    })),
  );
}

function keyOf(method: HttpMethod | undefined, path: readonly PathPart[]): string {
  return `${method} ${shapeOf(path)}`;
}

function withoutRivals(mappings: readonly Mapping[], problems: ProblemReport[]): Map<string, Mapping> {
  const byKey = new Map<string, Mapping>();
  for (const mapping of mappings) {
    const { method, path, written, handler, source } = mapping;
    const first = byKey.get(keyOf(method, path));
    if (!first) byKey.set(keyOf(method, path), mapping);
    else if (first.handler !== handler) {
      const other = `${first.handler.label} (${relative('', first.source.file)}:${first.source.line})`;
      problems.push({
        code: 'bad-route',
        message: `${handler.label} and ${other} both handle ${method ?? 'any request for'} ${written}.`,
        source,
        hint: 'Give one of them another path or method.',
      });
    }
  }
  return byKey;
}

import {
  aliasFor,
  Component,
  Controller,
  defineAnnotation,
  Scope,
  type Annotation,
  type AnnotationOf,
  type BeanType,
  type Class,
} from '../index.js';

const idOf = (name: string): string => `beanwire.@${name}`;

type Scoped = Annotation<{ proxyMode: 'default' | 'no' | 'targetClass' | 'interfaces' }>;

function scoped(name: string, value: string): Scoped {
  return defineAnnotation(name, {
    id: idOf(name),
    attributes: { proxyMode: aliasFor(Scope, 'proxyMode') },
    meta: [Scope({ value, proxyMode: 'targetClass' })],
    targets: ['class', 'method'],
  });
}

/** One bean for each request, behind a proxy that a singleton can hold. */
export const RequestScope = scoped('RequestScope', 'request');

/** A bean whose data is kept in the host's session, behind a proxy that a singleton can hold. */
export const SessionScope = scoped('SessionScope', 'session');

/** Has a result sent as JSON. Without it, text is the name of a view. */
export const ResponseBody: Annotation<object> = defineAnnotation('ResponseBody', {
  id: idOf('ResponseBody'),
  targets: ['class', 'method'],
});

/** `@Controller` and `@ResponseBody`. */
export const RestController: Annotation<{ value: string }> = defineAnnotation('RestController', {
  id: idOf('RestController'),
  attributes: { value: aliasFor(Controller, 'value') },
  meta: [Controller, ResponseBody],
  targets: ['class'],
});

export const HTTP_METHODS = ['HEAD', 'GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const;
export type HttpMethod = (typeof HTTP_METHODS)[number];

interface Paths {
  /** As in `/orders/{id}`, `/orders/:id` and `/files/{*path}`. They may have placeholders. */
  value: string[];
  path: string[];
}

/** On a method, makes it the handler of a route. On a controller, gives the start of its paths. */
export const RequestMapping: Annotation<Paths & { method: HttpMethod[] }> = defineAnnotation('RequestMapping', {
  id: idOf('RequestMapping'),
  attributes: { value: [] as string[], path: aliasFor<string[]>('value'), method: [] as HttpMethod[] },
  targets: ['class', 'method'],
});

function mappingOf(name: string, method: HttpMethod): Annotation<Paths> {
  return defineAnnotation(name, {
    id: idOf(name),
    attributes: { value: aliasFor(RequestMapping, 'value'), path: aliasFor(RequestMapping, 'path') },
    meta: [RequestMapping({ method })],
    targets: ['method'],
  });
}

export const GetMapping = mappingOf('GetMapping', 'GET');
export const PostMapping = mappingOf('PostMapping', 'POST');
export const PutMapping = mappingOf('PutMapping', 'PUT');
export const PatchMapping = mappingOf('PatchMapping', 'PATCH');
export const DeleteMapping = mappingOf('DeleteMapping', 'DELETE');

/** The status of a handler's response. On a class of errors, that with which one is answered, and `reason` as the message. */
export const ResponseStatus: Annotation<{ value: number; code: number; reason: string }> = defineAnnotation(
  'ResponseStatus',
  {
    id: idOf('ResponseStatus'),
    attributes: { value: 500, code: aliasFor<number>('value'), reason: '' },
    targets: ['class', 'method'],
  },
);

/** A controller is advised if any of these picks it, or if there is none. */
export interface AdviceSelectors {
  /** Packages, as in `shop.admin`, or folders, as in `./admin`. */
  value: string[];
  basePackages: string[];
  /** Annotated classes, each of which stands for its folder. */
  basePackageClasses: Class[];
  assignableTypes: BeanType[];
  annotations: AnnotationOf[];
}

/** A component whose `@ExceptionHandler`, `@ModelAttribute` and `@InitBinder` methods serve many controllers. */
export const ControllerAdvice: Annotation<AdviceSelectors> = defineAnnotation('ControllerAdvice', {
  id: idOf('ControllerAdvice'),
  attributes: {
    value: [] as string[],
    basePackages: aliasFor<string[]>('value'),
    basePackageClasses: [] as Class[],
    assignableTypes: [] as BeanType[],
    annotations: [] as AnnotationOf[],
  },
  meta: [Component],
  targets: ['class'],
});

/** `@ControllerAdvice` and `@ResponseBody`. */
export const RestControllerAdvice: Annotation<AdviceSelectors> = defineAnnotation('RestControllerAdvice', {
  id: idOf('RestControllerAdvice'),
  attributes: {
    value: aliasFor(ControllerAdvice, 'value'),
    basePackages: aliasFor(ControllerAdvice, 'basePackages'),
    basePackageClasses: aliasFor(ControllerAdvice, 'basePackageClasses'),
    assignableTypes: aliasFor(ControllerAdvice, 'assignableTypes'),
    annotations: aliasFor(ControllerAdvice, 'annotations'),
  },
  meta: [ControllerAdvice, ResponseBody],
  targets: ['class'],
});

/**
 * Has a method called with an error of these classes and the request. Its result is sent in place of the handler's.
 * Without any class, the declared type of its first parameter counts.
 */
export const ExceptionHandler: Annotation<{ value: Class[] }> = defineAnnotation('ExceptionHandler', {
  id: idOf('ExceptionHandler'),
  attributes: { value: [] as Class[] },
  targets: ['method'],
  takesClass: true,
});

/** Has a method called with the request before each handler. Its result goes into the model, by default under its own name. */
export const ModelAttribute: Annotation<{ value: string; name: string }> = defineAnnotation('ModelAttribute', {
  id: idOf('ModelAttribute'),
  attributes: { value: '', name: aliasFor('value') },
  targets: ['method'],
});

/** Has a method called with a `WebDataBinder` and the request, before the model is made. */
export const InitBinder: Annotation<object> = defineAnnotation('InitBinder', {
  id: idOf('InitBinder'),
  targets: ['method'],
});

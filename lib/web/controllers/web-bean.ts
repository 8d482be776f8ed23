import {
  MergedAnnotations,
  type AnnotationOf,
  type Class,
  type GenericApplicationContext,
  type MergedAnnotation,
  type ProblemReport,
} from '../../index.js';
import { findOnClass } from '../ancestry.js';
import { ExceptionHandler, InitBinder, ModelAttribute, ResponseBody, ResponseStatus } from '../annotations.js';

const TARGET = 'scopedTarget.';

/** A method of a controller or an advice, and how its result is sent. */
export interface WebMethod {
  readonly bean: WebBean;
  readonly name: string;
  readonly annotations: MergedAnnotations;
  readonly isJson: boolean;
  readonly status: number | undefined;
}

/** The beans of a context whose class is known. One behind a scoped proxy counts once. */
export function typedBeansOf(context: GenericApplicationContext): [name: string, type: Class][] {
  return context.getBeanNamesForType(Object).flatMap((name): [string, Class][] => {
    const type = name.startsWith(TARGET) ? undefined : context.getType(name);
    return typeof type === 'function' ? [[name, type]] : [];
  });
}

/** A controller or an advice, with the methods that serve handlers. */
export class WebBean {
  readonly binders: readonly WebMethod[];
  readonly modelMethods: readonly WebMethod[];
  readonly exceptionHandlers = new Map<unknown, WebMethod>();
  /** Fetching the target itself can wait for it, which a proxy cannot. */
  readonly #lookUpName: string;
  readonly #isShared: boolean;
  #shared: object | undefined;

  private constructor(
    readonly context: GenericApplicationContext,
    readonly name: string,
    readonly type: Class,
    private readonly problems: ProblemReport[],
  ) {
    this.#lookUpName = context.containsLocalBean(TARGET + name) ? TARGET + name : name;
    this.#isShared = context.isSingleton(this.#lookUpName);
    this.binders = this.methodsWith(InitBinder);
    this.modelMethods = this.methodsWith(ModelAttribute);
  }

  /** Adds to `problems` what is wrong with its methods. */
  static async of(
    context: GenericApplicationContext,
    name: string,
    type: Class,
    problems: ProblemReport[],
  ): Promise<WebBean> {
    const bean = new WebBean(context, name, type, problems);
    for (const method of bean.methodsWith(ExceptionHandler)) await bean.#addExceptionHandler(method);
    return bean;
  }

  methodsWith(annotation: AnnotationOf): WebMethod[] {
    return [...MergedAnnotations.methodsWith(this.type, annotation)].flatMap(([name, use]) => {
      if (typeof name === 'string' && name in (this.type.prototype as object)) return this.#describe(name);
      this.#report(use, 'needs a public method of the instance');
      return [];
    });
  }

  /** Gives a promise where the bean is not at hand. */
  call(method: string, ...args: unknown[]): unknown {
    if (this.#shared) return invoke(this.#shared, method, args);
    return this.context.getBeanAsync(this.#lookUpName).then((bean) => {
      if (this.#isShared) this.#shared = bean as object;
      return invoke(bean as object, method, args);
    });
  }

  #describe(name: string): WebMethod {
    const annotations = MergedAnnotations.from(this.type, name);
    const find = <A>(annotation: AnnotationOf<A>): MergedAnnotation<A> | undefined =>
      annotations.get(annotation) ?? findOnClass(this.type, annotation);
    const use = find(ResponseStatus);
    const status = use?.attributes.value;
    if (use && !isStatus(status)) this.#report(use, 'needs a status from 200 to 599');
    return { bean: this, name, annotations, isJson: find(ResponseBody) !== undefined, status };
  }

  async #addExceptionHandler(method: WebMethod): Promise<void> {
    for (const use of method.annotations.getAll(ExceptionHandler)) {
      const { value: listed } = use.attributes;
      const types = listed.length > 0 ? listed : await this.context.loadParameterClasses(this.type, method.name);
      if (types.length === 0)
        this.#report(use, `lists no class, and none is known for the parameter of ${method.name}()`);
      for (const type of types) {
        const rival = this.exceptionHandlers.get(type);
        if (typeof type !== 'function' || !type.prototype) this.#report(use, 'lists classes of errors');
        else if (rival) this.#report(use, `names ${type.name}, which ${rival.name}() of '${this.name}' handles too`);
        else this.exceptionHandlers.set(type, method);
      }
    }
  }

  #report({ name, source }: MergedAnnotation<unknown>, fault: string): void {
    this.problems.push({ code: 'bad-annotation', message: `@${name} ${fault}.`, source });
  }
}

export function isStatus(status: number | undefined): status is number {
  return status !== undefined && Number.isInteger(status) && status >= 200 && status <= 599;
}

function invoke(bean: object, method: string, args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(bean, method) as () => unknown, bean, args);
}

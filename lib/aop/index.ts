export { Advisor, type AdvisedMethod, type JoinPoint, type MethodInterceptor } from './contracts.js';
export { After, AfterReturning, AfterThrowing, Around, Aspect, Before, Pointcut } from './annotations.js';
export { EnableAspectJAutoProxy } from './enabling.js';
export { registerAutoProxyCreator } from './auto-proxy-creator.js';
export { AopContext } from './aop-context.js';

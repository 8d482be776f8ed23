export { Advisor, type AdvisedMethod, type JoinPoint, type MethodInterceptor } from './contracts.js';
export { After, AfterReturning, AfterThrowing, Around, Aspect, Before, Pointcut } from './annotations.js';
export { EnableAspectJAutoProxy, enableAspects } from './enabling.js';
export { registerAutoProxyCreator } from './auto-proxy-creator.js';
export { registerAspect, registerPointcut, type AspectDeclaration, type DeclaredAdvice } from './declared-aspects.js';
export { AopContext } from './aop-context.js';

import { runApplication } from 'beanwire/boot';

await runApplication('classpath:beans.xml', {
  classpath: new URL('..', import.meta.url),
  // Kubernetes kills a process 30 seconds after it has asked it to stop.
  limits: { shutdownTimeout: 25_000 },
});

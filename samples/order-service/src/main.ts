import { runApplication } from 'beanwire/boot';

await runApplication('classpath:beans.xml', { classpath: new URL('..', import.meta.url) });

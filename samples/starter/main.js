import { runApplication } from 'beanwire/boot';

const context = await runApplication(new URL('./beans.xml', import.meta.url));
await context.close();

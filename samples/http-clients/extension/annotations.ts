import { defineAnnotation } from 'beanwire';

/** Marks a class whose `@Get` methods are to call a server. The URL may have placeholders. */
export const HttpClient = defineAnnotation('HttpClient', {
  attributes: { value: '' },
  required: ['value'],
  targets: ['class'],
});

/** A path, in which `{0}` stands for the method's first argument. */
export const Get = defineAnnotation('Get', { attributes: { value: '' }, required: ['value'], targets: ['method'] });

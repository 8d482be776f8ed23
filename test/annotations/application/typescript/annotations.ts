import { aliasFor, defineAnnotation, Qualifier, Service, token } from 'beanwire';

export interface Validator {
  readonly name: string;
}
export const Validator = token<Validator>('Validator');

export const Transactional = defineAnnotation('Transactional', { attributes: { value: '', readOnly: false } });

export const TransactionalService = defineAnnotation('TransactionalService', {
  meta: [Service, Transactional({ readOnly: true })],
  attributes: { value: aliasFor(Service, 'value'), transFor: aliasFor(Transactional, 'value') },
});

export const Region = defineAnnotation('Region', { meta: [Qualifier], attributes: { value: '' } });

/** Keeps emitted metadata from touching a class whose module has not finished loading. */
export type Ref<T> = T;

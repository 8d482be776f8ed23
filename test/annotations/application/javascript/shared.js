import { aliasFor, defineAnnotation, Qualifier, Service, token } from 'beanwire';

export const log = [];
export const Validator = token('Validator');
export const Transactional = defineAnnotation('Transactional', { attributes: { value: '', readOnly: false } });
export const TransactionalService = defineAnnotation('TransactionalService', {
  meta: [Service, Transactional({ readOnly: true })],
  attributes: { value: aliasFor(Service, 'value'), transFor: aliasFor(Transactional, 'value') },
});
export const Region = defineAnnotation('Region', { meta: [Qualifier], attributes: { value: '' } });

export class OrderPlaced {
  constructor(total) {
    this.total = total;
  }
}

export class Pool {
  constructor(url) {
    this.url = url;
  }

  close() {
    log.push(`closed ${this.url}`);
  }
}

import type { BeanType } from '../../reflection/types/token.js';
import { aliasFor } from '../model/attributes.js';
import { builtInAnnotation } from '../model/define-annotation.js';
import type { Injectable } from './wanted.js';

/** Injects a field or setter, or the parameters of a method or constructor. Without a value: by declared type, or else by name. */
export const Autowired = builtInAnnotation<{ value: Injectable[]; type: Injectable[]; required: boolean }>(
  'Autowired',
  {
    attributes: { value: [], type: aliasFor('value'), required: true },
    takesClass: true,
  },
);

/** Says what each parameter gets: on a class for its constructor, or on a method. On a field it is `@Autowired`. */
export const Inject = builtInAnnotation<{ value: Injectable[] }>('Inject', {
  attributes: { value: [] },
  takesClass: true,
});

/** Injects the bean with this name, or with the member's name, or else the one of the type. */
export const Resource = builtInAnnotation<{
  value: string;
  name: string;
  type: BeanType | (() => BeanType) | undefined;
}>('Resource', {
  attributes: { value: '', name: aliasFor('value'), type: undefined },
  targets: ['field', 'method'],
});

/** Injects text, with its placeholders and expressions resolved, converted for its target. */
export const Value = builtInAnnotation<{ value: string }>('Value', {
  attributes: { value: '' },
  required: ['value'],
  targets: ['field', 'method', 'parameter'],
});

/** Has the container implement a method, which then gives the bean of this name or class, or of its declared return type. */
export const Lookup = builtInAnnotation<{ value: Injectable | undefined }>('Lookup', {
  attributes: { value: undefined },
  targets: ['method'],
  takesClass: true,
});

/** Refuses a definition that does not set this property. */
export const Required = builtInAnnotation('Required', { targets: ['field', 'method'] });

/** Labels a bean, or asks for one with that label or name. An annotation that has it as a meta-annotation is a qualifier too. */
export const Qualifier = builtInAnnotation<{ value: string }>('Qualifier', {
  attributes: { value: '' },
  inherited: true,
});

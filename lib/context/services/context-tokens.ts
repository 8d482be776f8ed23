// What a bean can ask to be injected with, beside other beans. Each is the context itself.
import type { MergedAnnotations } from '../../annotations/model/merged-annotations.js';
import type { BeanFactory as Factory } from '../../beans/bean-factory.js';
import { INJECTION_POINT, type InjectionPoint as Point } from '../../beans/injection/dependency.js';
import { builtInToken, type Token } from '../../reflection/types/token.js';
import type { GenericApplicationContext } from '../generic-application-context.js';
import type { MessageSource as Messages } from '../messages/message-source.js';

export type ApplicationContext = GenericApplicationContext;
export const ApplicationContext: Token<ApplicationContext> = builtInToken('ApplicationContext');

export type BeanFactory = Factory;
export const BeanFactory: Token<BeanFactory> = builtInToken('BeanFactory');

export type ResourceLoader = Pick<GenericApplicationContext, 'getResource' | 'getResources'>;
export const ResourceLoader: Token<ResourceLoader> = builtInToken('ResourceLoader');

export type ApplicationEventPublisher = Pick<GenericApplicationContext, 'publishEvent'>;
export const ApplicationEventPublisher: Token<ApplicationEventPublisher> = builtInToken('ApplicationEventPublisher');

export type MessageSource = Messages;
export const MessageSource: Token<MessageSource> = builtInToken('MessageSource');

export const CONTEXT_TOKENS: readonly Token[] = [
  ApplicationContext,
  BeanFactory,
  ResourceLoader,
  ApplicationEventPublisher,
  MessageSource,
];

/** Not the context, but where the bean that asks is about to be injected. */
export type InjectionPoint = Point<MergedAnnotations | undefined>;
export const InjectionPoint = INJECTION_POINT as Token<InjectionPoint>;

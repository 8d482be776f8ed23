import { springNamespace } from '../namespace-uris.js';
import type { AttributeRule, ElementRule, Vocabulary } from './vocabulary.js';

type Attributes = Readonly<Record<string, AttributeRule>>;

export const PROXY_TARGET_CLASS: Attributes = {
  'proxy-target-class': {
    doc: 'It changes nothing: every proxy is an instance of the class of its target.',
    type: 'boolean',
  },
};

const proxying: Attributes = {
  ...PROXY_TARGET_CLASS,
  'expose-proxy': { doc: 'Whether AopContext.currentProxy() works inside advised beans.', type: 'boolean' },
};

const pointcut: Attributes = {
  pointcut: { doc: "The methods to advise: 'execution(* *Service.*(..))'." },
  'pointcut-ref': { doc: 'The id of a pointcut.' },
};

const ordered: Attributes = {
  id: { doc: 'A name for the reader of the file.' },
  order: { doc: 'Of several on one method, the lowest lies outermost.' },
};

function advice(doc: string, more: Attributes = {}): ElementRule {
  const method = { doc: "The method of the aspect's bean. It is given the join point.", required: true };
  return { doc, type: { attributes: { ...pointcut, method, 'arg-names': { doc: 'It changes nothing.' }, ...more } } };
}

const ADVICE: Readonly<Record<string, ElementRule>> = {
  before: advice('Runs before the method.'),
  after: advice('Runs after the method, however that has ended.'),
  'after-returning': advice('Runs once the method has returned, and is given its result too.', {
    returning: { doc: 'With it, advice that has one parameter gets the result there.' },
  }),
  'after-throwing': advice('Runs once the method has thrown, and is given the error too.', {
    throwing: { doc: 'With it, advice that has one parameter gets the error there.' },
  }),
  around: advice("Runs in place of the method, which the join point's proceed() runs."),
};

export const aopVocabulary: Vocabulary = {
  prefix: 'aop',
  namespace: springNamespace('aop'),
  doc: 'Runs advice around the methods of beans.',
  elements: {
    config: {
      doc: 'Holds pointcuts, advisors and aspects.',
      type: {
        attributes: proxying,
        content: ['pointcut', 'advisor', 'aspect'].map((name) => ({ elements: [name], many: true })),
      },
    },
    pointcut: {
      doc: 'Gives a pointcut a name.',
      type: {
        attributes: {
          id: { doc: 'Its name.', required: true },
          expression: { doc: 'The methods that it picks.', required: true },
        },
      },
    },
    advisor: {
      doc: 'Applies a bean that has a method invoke(joinPoint) as around advice.',
      type: { attributes: { ...ordered, ...pointcut, 'advice-ref': { doc: 'The bean.', required: true } } },
    },
    aspect: {
      doc: 'Applies methods of a bean as advice.',
      type: {
        attributes: { ...ordered, ref: { doc: 'The bean that has the methods.' } },
        content: [{ elements: ['pointcut', ...Object.keys(ADVICE)], many: true }],
      },
    },
    ...ADVICE,
    'aspectj-autoproxy': {
      doc: 'Applies the beans whose class has @Aspect.',
      type: { attributes: proxying, content: [{ elements: ['include'], many: true }] },
    },
    include: {
      doc: 'Limits the aspects to the beans of some names.',
      type: { attributes: { name: { doc: 'A regular expression for the whole name.', required: true } } },
    },
    'scoped-proxy': {
      doc: 'Inside a bean: others get a proxy, which fetches the bean from its scope for each use.',
      type: { attributes: PROXY_TARGET_CLASS },
    },
  },
};

import { expect } from 'chai';
import { contextWith, load, problemsOf, recorder, refusalOf } from '../support/fixtures.js';

const files = {
  'i18n/messages.properties': "hello=Hello, {0}!\nbye=Bye\nonly=base\nplain=It's {0}\nbroken=Hi {name}",
  'i18n/messages_de.properties': 'hello=Hallo, {0}!\nbye=Tschüss',
  'i18n/messages_de_CH.properties': 'hello=Grüezi, {0}!',
  'i18n/messages-old.properties': 'only=wrong file',
};
const source = (properties = 'p:basename="i18n/messages"', type = 'ResourceBundleMessageSource') =>
  `<bean id="messageSource" class="org.springframework.context.support.${type}" p:fallbackToSystemLocale="false" ${properties}/>`;

describe('messages', () => {
  let context;
  before(async () => (context = await load(source(), { files })));

  it('fall back from the country to the language to the base file', () => {
    expect(['hello', 'bye', 'only'].map((code) => context.getMessage(code, ['Ada'], 'de_CH'))).to.deep.equal([
      'Grüezi, Ada!',
      'Tschüss',
      'base',
    ]);
    expect([
      context.getMessage('hello', ['Ada'], new Intl.Locale('de-AT')),
      context.getMessage('bye', [], 'fr'),
    ]).to.deep.equal(['Hallo, Ada!', 'Bye']);
  });

  it('are patterns only where there are arguments, and arguments are never patterns', () => {
    expect([context.getMessage('plain', null, 'en'), context.getMessage('hello', ["{0} ${a} '"], 'en')]).to.deep.equal([
      "It's {0}",
      "Hello, {0} ${a} '!",
    ]);
  });

  const noon = new Date(2026, 1, 1, 12, 5);
  const formats = [
    ['{0} / {1}', [1234.5], 'de', '1.234,5 / {1}'],
    ["It''s '{0}' {0}", ['x'], 'en', "It's {0} x"],
    [
      '{0,number,integer} {1,number,percent} {0,number,#,##0.00} {1,number,0.0}',
      [1234.5, 0.25],
      'en',
      '1,234 25% 1,234.50 0.2',
    ],
    ['{0,number,currency} {0,number,currency,EUR}', [3], 'en-US', '$3.00 €3.00'],
    ['{0,date,long}, {0,time,short}', [noon], 'de', '1. Februar 2026, 12:05'],
    ["{0,date,EEE d MMM yyyy 'at' HH:mm}", [noon], 'en', 'Sun 1 Feb 2026 at 12:05'],
    ...[
      [0, 'no files'],
      [1, 'one file'],
      [2000, '2,000 files'],
    ].map(([count, text]) => ['{0,choice,0#no files|1#one file|1<{0} files}', [count], 'en', text]),
  ];
  for (const [pattern, args, locale, expected] of formats) {
    it(`format ${pattern} as ${expected}`, () => {
      expect(context.getMessage('absent', args, pattern, locale)).to.equal(expected);
    });
  }

  it('that are missing or malformed are refused, with a suggestion or the line', async () => {
    expect((await refusalOf(() => context.getMessage('helo', [], 'de'))).message).to.include("Did you mean 'hello'?");
    expect(await problemsOf(() => context.getMessage('broken', [1], 'de'))).to.deep.equal(['bad-message@5']);
  });

  it("come from the parent's source where the child's has none, or there is no child's", async () => {
    const own = source('p:basenames="own"', 'ReloadableResourceBundleMessageSource');
    const child = await load(own, { parent: context, files: { 'own.properties': 'bye=Ciao' } });
    expect(['bye', 'only'].map((code) => child.getMessage(code, [], 'de'))).to.deep.equal(['Ciao', 'base']);
    expect((await load('', { parent: context })).getMessage('bye', [], 'de')).to.equal('Tschüss');
  });

  it('take a dotted basename, a default locale, and the code as a default', async () => {
    const other = await load(
      source('p:basename="i18n.messages" p:defaultLocale="de" p:useCodeAsDefaultMessage="true"'),
      { files },
    );
    expect([other.getMessage('bye', [], 'fr'), other.getMessage('absent', [], 'fr')]).to.deep.equal([
      'Tschüss',
      'absent',
    ]);
  });

  it('warn of a basename without any file', async () => {
    const logger = recorder();
    await load(source(), { logger });
    expect(logger.warnings.join()).to.include("There is no bundle 'i18n/messages'");
  });

  it('reach a bean that asks for them, and need a source unless there is a default', async () => {
    class Greeter {
      setMessageSource(messages) {
        this.messages = messages;
      }
    }
    const { messages } = (await contextWith({ it: Greeter }).refresh()).getBean('it');
    expect(messages.getMessage('a', [1], 'No. {0}', 'en')).to.equal('No. 1');
    expect(await problemsOf(() => messages.getMessage('a'))).to.deep.equal(['no-such-message']);
  });
});

// One application that touches everything which a toolchain can break, and the two packages that it depends on.
import { transformSync } from 'esbuild';
import { beans } from './fixtures.js';

const SHOP = 'http://shop.example/schema/shop';

/** A package with a build for `import` and one for `require`. */
export const CLOCK_PACKAGE = {
  'package.json': JSON.stringify({
    name: 'clock',
    version: '1.0.0',
    exports: { types: './index.d.ts', import: './index.mjs', require: './index.cjs' },
  }),
  'index.mjs': 'export class Clock {}',
  'index.cjs': 'exports.Clock = class Clock {};',
  'index.d.ts': 'export class Clock {}',
};

/** A starter that also has a namespace with a schema, and a component to scan. */
export const STARTER_PACKAGE = {
  'package.json': JSON.stringify({ name: 'starter', version: '1.0.0', peerDependencies: { beanwire: '*' } }),
  'META-INF/spring.factories': 'EnableAutoConfiguration=../index.js#Defaults',
  'META-INF/spring.handlers': `${SHOP.replace(':', '\\:')}=../index.js#ShopHandler`,
  'META-INF/spring.schemas': `${SHOP.replace(':', '\\:')}.xsd=META-INF/shop.xsd`,
  'META-INF/shop.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="${SHOP}">
    <element name="till"><complexType>
      <attribute name="id" type="string"/><attribute name="cents" type="int" default="500"/>
    </complexType></element></schema>`,
  'index.js': `const { AbstractSingleBeanDefinitionParser, annotate, Bean, Configuration, NamespaceHandlerSupport } = require('beanwire');
    class Defaults { currency() { return { code: 'EUR' }; } }
    annotate(Defaults, Configuration);
    annotate(Defaults, 'currency', Bean);
    class TillParser extends AbstractSingleBeanDefinitionParser {
      getBeanClass() { return Object; }
      doParse(element, context, builder) { builder.addPropertyValue('cents', element.getAttribute('cents')); }
    }
    class ShopHandler extends NamespaceHandlerSupport {
      init() { this.registerBeanDefinitionParser('till', new TillParser()); }
    }
    module.exports = { Defaults, ShopHandler };`,
  'parts/audit.js': `const { annotate, Component } = require('beanwire');
    exports.Audit = class Audit {};
    annotate(exports.Audit, Component);`,
};

export const SETTINGS = {
  'application.yml': 'greeting: Hello',
  'config/a.ini': '[shop]\nname = Corner',
  'config/b.properties': 'shop.town=Bath',
  'more/sign.xml': beans(
    `<context:property-placeholder location="../config/*"/>
    <bean id="sign" class="Object" p:text="#{'\${shop.name}' + ' in ' + '\${shop.town}'}"/>`,
  ),
};

const SOURCES = {
  'src/mailer.ts': `export class Mailer { constructor(readonly host = 'none') {} send() { return 'sent'; } }`,
  'src/printer.ts': `export default class Printer {}`,
  'src/parts/shop.ts': `import { ComponentScan, Configuration, Inject, Service, value } from 'beanwire';
    import { Around, Aspect, type JoinPoint } from 'beanwire/aop';
    import { Async } from 'beanwire/task';
    @Service @Aspect export class Loud {
      @Around('execution(* Greeter.greet(..))') shout(call: JoinPoint) { return String(call.proceed()).toUpperCase(); }
    }
    @Service @Inject(value('\${greeting}')) export class Greeter {
      constructor(private readonly greeting: string) {}
      greet() { return this.greeting; }
      @Async async later() { return 'later'; }
    }
    @Configuration @ComponentScan('../stock') export class StockConfiguration {}`,
  'src/stock/shelf.ts': `import { Component } from 'beanwire'; @Component export class Shelf {}`,
  'src/facts.ts': `import { EventEmitter } from 'node:events';
    import { BeansError } from 'beanwire';
    import { runApplication } from 'beanwire/boot';
    import { loadTestContext } from 'beanwire/testing';
    import { PgTransactionManager } from 'beanwire/tx';
    import { currentRequest } from 'beanwire/web';
    import { Clock } from 'clock';
    import Printer from '@app/printer.js';
    import { Mailer } from './mailer.js';
    import { Greeter } from './parts/shop.js';
    import { Shelf } from './stock/shelf.js';

    export async function facts() {
      const context = await runApplication('beans.xml', { args: [] });
      const bean = (name: string) => context.getBean(name) as Record<string, unknown>;
      const classes = { mailer: Mailer, printer: Printer, clock: Clock, shelf: Shelf, events: EventEmitter };
      const found = {
        ownClasses: Object.entries(classes).filter(([name, type]) => bean(name) instanceof type).map(([name]) => name),
        subpaths: [bean('holder').type === PgTransactionManager, typeof currentRequest],
        host: context.getBean(Mailer).host,
        advised: [context.getBean(Greeter).greet(), await context.getBean(Greeter).later()],
        settings: bean('sign').text,
        starter: [bean('currency').code, bean('till').cents, context.containsBean('audit')],
        refusal: await loadTestContext('invalid.xml').catch((error) => error instanceof BeansError && /cents/.test(error.message)),
      };
      await context.close();
      return found;
    }`,
  'src/main.ts': `import { facts } from './facts.js'; void facts().then((found) => console.log(JSON.stringify(found)));`,
};

/** What `facts()` gives, and src/main prints. */
export const FACTS = {
  ownClasses: ['mailer', 'printer', 'clock', 'shelf', 'events'],
  subpaths: [true, 'function'],
  host: 'smtp',
  advised: ['HELLO', 'later'],
  settings: 'Corner in Bath',
  starter: ['EUR', '500', true],
  refusal: true,
};

/**
 * The application's files. `type` is that of its package.json, and `language` is `ts` or `js`. `alias` stands for the
 * folder src, in an import and in the bean file. `extension` is what the imports end in.
 */
export function applicationFiles({ type, language, alias = '#app', extension = '.js', dependencies }) {
  const sources = Object.entries(SOURCES).map(([name, source]) => {
    const text = source.replace('@app', alias).replaceAll(".js';", `${extension}';`);
    if (language === 'ts') return [name, text];
    const format = type === 'module' ? 'esm' : 'cjs';
    return [name.replace(/ts$/, 'js'), transformSync(text, { loader: 'ts', target: 'es2022', format }).code];
  });
  const shop = `xmlns:shop="${SHOP}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${SHOP} ${SHOP}.xsd"`;
  const compilerOptions = {
    target: 'es2022',
    module: type === 'module' ? 'nodenext' : 'node16',
    strict: true,
    skipLibCheck: true,
    baseUrl: '.',
    paths: { '@app/*': ['./src/*'] },
  };
  return {
    ...Object.fromEntries(sources),
    ...SETTINGS,
    'package.json': JSON.stringify({
      type,
      imports: { '#app/*': './src/*' },
      dependencies: dependencies ?? { clock: '*', starter: '*' },
    }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'invalid.xml': beans('<shop:till id="till" cents="many"/>', shop),
    'beans.xml': beans(
      `<import resource="more/*.xml"/>
      <context:component-scan base-package="./src/parts, starter/parts"/>
      <aop:aspectj-autoproxy/><task:annotation-driven/>
      <shop:till id="till"/>
      <bean id="mailer" class="./src/mailer.js#Mailer" c:host="smtp"/>
      <bean id="printer" class="${alias}/printer${extension}"/>
      <bean id="clock" class="clock#Clock"/>
      <bean id="events" class="events#EventEmitter"/>
      <bean id="holder" class="Object" p:type="#{T(beanwire/tx#PgTransactionManager)}"/>`,
      shop,
    ),
  };
}

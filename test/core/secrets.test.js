import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { folderWith, Holder, load, refusalOf } from '../support/fixtures.js';

class Account {
  password = 0;
  constructor(apiKey) {
    if (apiKey) throw new Error(`The key ${apiKey} was rejected.`);
  }
}

describe('secrets in errors', () => {
  const cases = {
    'a property': '<bean class="Absent"><property name="password" value="hunter2"/></bean>',
    'a property whose value comes first': '<bean class="Absent"><property value="hunter2" name="dbPassword"/></bean>',
    'a p: attribute': '<bean class="Absent" p:client-secret="hunter2"/>',
    'a map entry':
      '<bean class="Absent"><property name="a"><map><entry key="api.token" value="hunter2"/></map></property></bean>',
    'a prop':
      '<bean class="Absent"><property name="a"><props><prop key="AWS_KEY">hunter2</prop></props></property></bean>',
    'a list':
      '<bean class="Absent"><property name="apiKeys"><list><value>a</value><value>hunter2</value></list></property></bean>',
    'a short name': '<bean class="Absent" p:dbPass="hunter2"/>',
    'a bean that is the secret': '<bean id="dbPassword" class="Absent" c:_0="hunter2"/>',
    'a URL with a slash in the password': '<bean class="Absent" p:url="redis://:a/hunter2#b@cache"/>',
    'a URL': '<bean class="Absent" p:url="postgres://app:hunter2@db/orders"/>',
    "a URL's query": '<bean class="Absent" p:url="postgres://db/orders?password=hunter2"/>',
    "a placeholder's default": '<bean class="Absent" p:a="${db.password:hunter2}"/>',
    'a value on a later line that does not fit':
      '<bean class="Account"><property name="password">\n<value>hunter2</value></property></bean>',
    'malformed XML': '<bean class="Account" p:password="hunter2&more"/>',
    'curly quotes': '<bean class="Account" p:password=“hunter2”/>',
    "the bean's own error": '<bean class="Account">\n<constructor-arg name="apiKey" value="hunter2"/></bean>',
  };
  for (const [where, body] of Object.entries(cases)) {
    it(`masks one in ${where}`, async () => {
      const error = await refusalOf(load(body, { classes: { Account } }));
      expect(error.message).to.include('****');
      expect(error.message + JSON.stringify(error.problems)).not.to.include('hunter2');
    });
  }

  it('masks one in a properties file', async () => {
    const at = folderWith({ 'a.properties': 'a.(class)=Account\na.password=hunter2' });
    const { message } = await refusalOf(loadContext(at('a.properties'), { classes: { Account, Holder } }));
    expect(message).to.include('a.password=****').and.not.include('hunter2');
  });

  it('leaves the markup inside a bean whose name looks secret', async () => {
    const { message } = await refusalOf(
      load('<bean name="tokens" class="Object"><property name="a" ref="absent"/></bean>'),
    );
    expect(message).to.include('<property name="a" ref="absent"/>');
  });

  it('leaves harmless values, and keeps the caret under its place', async () => {
    const body = '<bean class="Object" p:secret="hunter2-hunter2" p:monkey="visible" lazy-innit="true"/>';
    const [, line, caret] = /\n(.*lazy-innit="true".*)\n(.*)/.exec((await refusalOf(load(body))).message);
    expect(line).to.include('p:secret="****" p:monkey="visible"');
    expect(caret.indexOf('^')).to.equal(line.indexOf('lazy-innit'));
  });
});

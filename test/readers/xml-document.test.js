import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { beans, folderWith, Holder, load, problemsOf, refusalOf } from '../support/fixtures.js';

const loadText = (text, options) =>
  loadContext(folderWith({ 'beans.xml': text, 'secret.txt': 'top secret' })('beans.xml'), {
    classes: { Holder },
    ...options,
  });
const withEntities = (entities, value) =>
  `<!DOCTYPE beans [${entities}]>\n<beans><bean id="it" class="Holder"><constructor-arg><value>${value}</value></constructor-arg></bean></beans>`;

describe('an XML document', () => {
  it('may lack a namespace, and have blank lines before its declaration', async () => {
    const context = await loadText('\n\n<?xml version="1.0"?>\n<beans><bean id="it" class="Holder"/></beans>');
    expect(context.getBeanDefinition('it').source.line).to.equal(4);
  });

  it('may have processing instructions and comments anywhere', async () => {
    const value = 'a<?p?>b<?tool say="it\'s <here>?>c<!-- <d> -->e';
    expect((await loadText(`<?style x?>${withEntities('', value)}<!-- end -->`)).getBean('it').value).to.equal('abce');
  });

  it('may declare entities of its own', async () => {
    const text = withEntities('<!ENTITY host "db.example"><!ENTITY url \'pg://&host;/a&amp;b\'>', '&url;');
    expect((await loadText(text)).getBean('it').value).to.equal('pg://db.example/a&b');
  });

  it('never reads an external entity', async () => {
    const error = await refusalOf(loadText(withEntities('<!ENTITY x SYSTEM "secret.txt">', '&x;')));
    expect(error.problems.map(({ code }) => code)).to.deep.equal(['external-entity']);
    expect(error.message).not.to.include('top secret');
  });

  it('takes <ref local> where its DTD or schema version had it', async () => {
    const body =
      '<bean id="a" class="Map"/><bean id="it" class="Holder"><constructor-arg><ref local="a"/></constructor-arg></bean>';
    expect(
      (await loadText(`<!DOCTYPE beans SYSTEM "beans.dtd"><beans>${body}</beans>`)).getBean('it').value,
    ).to.be.instanceOf(Map);
    expect(await problemsOf(load(body))).to.deep.equal(['unknown-attribute@2']);
  });

  for (const name of ['constructor', '__proto__', 'toString']) {
    it(`refuses an element or attribute named ${name} as any other`, async () => {
      expect(await problemsOf(load(`<bean class="Holder" ${name}="x">\n<${name}/></bean>`))).to.deep.equal([
        'unknown-attribute@2',
        'unknown-element@3',
      ]);
    });
  }

  const malformed = {
    'is empty': ['', 1],
    'has two roots': ['<beans/>\n<beans/>', 2],
    'has text after its root': ['<beans/>\nx', 2],
    'has < in an attribute': [beans('<bean class="a<b"/>'), 2],
    'has an attribute without quotes': [beans('<bean class=Map/>'), 2],
    'has an attribute without a value': [beans('<bean abstract/>'), 2],
    'has no space between attributes': [beans('<bean id="a"class="Map"/>'), 2],
    'has -- in a comment': [beans('<!-- a -- b -->'), 2],
    'has an open comment': [beans('<!-- a'), 2],
    'has a control character': [beans('<bean id="\u0001"/>'), 2],
    'refers to the character 0': [beans('<bean id="&#0;"/>'), 2],
    'has an entity that contains itself': [withEntities('<!ENTITY a "&a;">', '&a;'), 2],
  };
  for (const [what, [text, line]] of Object.entries(malformed)) {
    it(`is refused if it ${what}`, async () => {
      expect(await problemsOf(loadText(text))).to.deep.equal([`xml-syntax@${line}`]);
    });
  }
});

import { homedir } from 'node:os';
import { GenericApplicationContext, MapPropertySource } from 'beanwire';
import { expect } from 'chai';
import { contextWith, folderWith, load, problemsOf, refusalOf, withVariables } from '../support/fixtures.js';

const environmentOf = (options) => new GenericApplicationContext(options).getEnvironment();

describe('the environment', () => {
  it('asks the option, then the variables, then the files, of which later ones win', async () => {
    const at = folderWith({
      'a.properties': 'bw.one=a\nbw.two=a\nbw.three=a\nbw.four=a',
      'b.yml': 'bw: { one: b, two: b, three: b }',
    });
    const options = {
      properties: { bw: { one: 'option' } },
      propertySources: [at('a.properties'), `optional:${at('absent.yml')}`, at('b.yml')],
    };
    const environment = (await contextWith({}, options).refresh()).getEnvironment();
    await withVariables({ BW_ONE: 'variable', BW_TWO: 'variable' }, () => {
      expect(environment.resolveRequiredPlaceholders('${bw.one} ${bw.two} ${bw.three} ${bw.four}')).to.equal(
        'option variable b a',
      );
    });
  });

  it('finds a variable by each usual spelling of a key', () =>
    withVariables({ DB_POOL_SIZE: '9', DB_HOSTS_0: 'first' }, () => {
      const keys = ['db.pool-size', 'db.poolSize', 'db_pool_size', 'DB_POOL_SIZE', 'db.hosts[0]', 'toString'];
      expect(keys.map((key) => environmentOf().getProperty(key))).to.deep.equal([
        '9',
        '9',
        '9',
        '9',
        'first',
        undefined,
      ]);
    }));

  it('has sources that can be added, moved and removed', () => {
    const environment = environmentOf({ properties: { a: 'option' } });
    const sources = environment.getPropertySources();
    sources.addLast(new MapPropertySource('mine', { a: 'mine' }));
    expect(environment.getProperty('a')).to.equal('option');
    sources.addBefore('properties', sources.get('mine'));
    expect([environment.getProperty('a'), ...Array.from(sources, ({ name }) => name)]).to.deep.equal([
      'mine',
      'mine',
      'properties',
      'systemEnvironment',
      'systemProperties',
    ]);
    sources.remove('mine');
    expect(environment.getProperty('a')).to.equal('option');
  });

  it('converts on request, and says where a value that does not fit came from', async () => {
    const file = folderWith({ 'a.properties': 'port=80\nhosts=a, b\nsize=big' })('a.properties');
    const environment = (await contextWith({}, { propertySources: file }).refresh()).getEnvironment();
    expect([
      environment.getProperty('port', Number),
      environment.getProperty('hosts', Array),
      environment.getProperty('absent', Number, 7),
    ]).to.deep.equal([80, ['a', 'b'], 7]);
    expect((await refusalOf(() => environment.getProperty('size', Number))).problems[0]).to.include({
      file,
      line: 3,
      column: 6,
    });
    expect((await refusalOf(() => environment.getRequiredProperty('prot'))).message).to.include("Did you mean 'port'?");
  });

  it('knows the usual system properties', () => {
    const environment = environmentOf();
    expect(environment.getSystemProperties())
      .to.include({ 'user.home': homedir(), 'user.dir': process.cwd() })
      .and.have.property('os.name');
    expect(environment.getProperty('user.home')).to.equal(homedir());
  });

  it('takes its profiles from the option, or else from a property or variable', () =>
    withVariables({ SPRING_PROFILES_ACTIVE: 'eu, live' }, () => {
      const profilesWith = (options) => environmentOf(options).getActiveProfiles();
      expect(profilesWith({ profiles: [] })).to.deep.equal(['eu', 'live']);
      expect(profilesWith({ properties: { 'spring.profiles.active': 'test' } })).to.deep.equal(['test']);
      expect(profilesWith({ profiles: 'dev' })).to.deep.equal(['dev']);
    }));

  it('lets a property file choose the profile of the bean files', async () => {
    const propertySources = folderWith({ '.env': 'SPRING_PROFILES_ACTIVE=live' })('.env');
    expect(
      (await load('<beans profile="live"><bean id="it" class="Map"/></beans>', { propertySources })).containsBean('it'),
    ).to.equal(true);
  });

  it("gives a child its parent's properties and profiles", () => {
    const parent = new GenericApplicationContext({ profiles: 'eu', properties: { a: 'parent', b: 'parent' } });
    const child = environmentOf({ parent, properties: { a: 'child' } });
    expect([child.resolvePlaceholders('${a} ${b} ${c}'), child.acceptsProfiles('eu')]).to.deep.equal([
      'child parent ${c}',
      true,
    ]);
  });

  it('refuses a property file that is missing', async () => {
    expect(await problemsOf(contextWith({}, { propertySources: 'absent.yml' }).refresh())).to.deep.equal([
      'no-such-resource',
    ]);
  });
});

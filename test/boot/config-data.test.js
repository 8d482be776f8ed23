import { loadContext } from 'beanwire';
import { createApplication } from 'beanwire/boot';
import { expect } from 'chai';
import { beanwire } from '../support/command.js';
import { applicationWith, beans, folderWith, link, recorder, refusalOf, withVariables } from '../support/fixtures.js';

/** The environment of an application with these files. `args` may be a function of the folder. */
async function settingsOf(files, { args = [], ...options } = {}) {
  const [at, logger] = [folderWith({ 'beans.xml': beans(''), ...files }), recorder()];
  const given = typeof args === 'function' ? args(at) : args;
  const environment = (
    await createApplication(at('beans.xml'), { classpath: at(), args: given, logger, ...options })
  ).getEnvironment();
  const get = (...keys) => keys.map((key) => environment.getProperty(key) ?? '-').join(' ');
  return { environment, get, warnings: logger.warnings };
}

async function placeOfRefusal(files, options) {
  const [{ code, file, line }] = (await refusalOf(settingsOf(files, options))).problems;
  return `${code} ${file.replace(/.*\//, '')}:${line}`;
}

describe('a document of a property file', () => {
  const files = {
    'with #---': ['application.properties', 'a=base\n#---\nspring.config.activate.on-profile=live & !eu\na=live'],
    'with !--- and a relaxed key': [
      'application.properties',
      '[x]\nb=1\n!---\nspring.config.activate.onProfile=live\na=live\n#---\nspring.config.activate.on_profile=!live\na=base',
    ],
    'in YAML, with a list': [
      'application.yml',
      'a: base\n---\nspring.config.activate.on-profile: [other, live]\na: live',
    ],
  };
  for (const [kind, [name, text]] of Object.entries(files)) {
    it(`${kind} counts only under its profile`, async () => {
      expect((await settingsOf({ [name]: text })).get('a')).to.equal('base');
      const { get, warnings } = await settingsOf({ [name]: text }, { profiles: 'live' });
      expect([get('a'), warnings]).to.deep.equal(['live', []]);
    });
  }

  it('is not ended by a banner, and a rule that only looks like a separator is warned of', async () => {
    const settingsWith = (text) => settingsOf({ 'application.properties': text });
    const banner = await settingsWith(
      'a=base\n#---\n# Live\nSPRING_CONFIG_ACTIVATE_ON_PROFILE=live\n#---\n# Mail\n#---\na=live',
    );
    expect([banner.get('a'), banner.warnings]).to.deep.equal(['base', []]);
    expect((await settingsWith('a=1\n#--- live\nspring.config.activate.on-profile=live')).warnings.join()).to.include(
      'starts no document',
    );
  });

  it('adds to the included profiles of the others, and leaves a name in capitals alone', async () => {
    const { environment, get } = await settingsOf({
      'application.yml': 'spring.profiles.include: [a]\nSIZE: 1\n---\nspring.profiles.include: b\nsize: 2',
    });
    expect([environment.getActiveProfiles(), get('SIZE', 'size')]).to.deep.equal([['b', 'a'], '1 2']);
  });

  it('with the older spring.profiles does too, with one warning', async () => {
    const old = { 'application.yml': 'a: base\n---\nspring.profiles: live\na: live' };
    const { get, warnings } = await settingsOf(old);
    expect([get('a'), (await settingsOf(old, { profiles: 'live' })).get('a'), warnings.length]).to.deep.equal([
      'base',
      'live',
      1,
    ]);
    expect(warnings[0]).to.match(/application\.yml:3:.*'spring\.profiles' is the older name/);
  });

  it('is left out, with a warning, where it asks for a cloud platform', async () => {
    const { get, warnings } = await settingsOf({
      'application.yml': 'spring.config.activate.on-cloud-platform: kubernetes\na: pod',
    });
    expect([get('a'), warnings.length]).to.deep.equal(['-', 1]);
  });

  it('cannot set a profile if it is for one, active or not', async () => {
    for (const key of ['active', 'include', 'default', 'group.x']) {
      const text = `a=1\n#---\nspring.config.activate.on-profile=live\nspring.profiles.${key}=eu`;
      expect(await placeOfRefusal({ 'application.properties': text })).to.equal('bad-profile application.properties:4');
    }
  });

  it('is shown by explain, with its file and line', async () => {
    const at = applicationWith({
      'beans.xml': beans('<bean id="it" class="Object" p:a="${a}"/>'),
      'application.yml': 'a: 1\n---\na: 2',
    });
    expect((await beanwire(at, 'explain it beans.xml --boot')).stdout).to.include(
      "'a' (application.yml:3, document 2)",
    );
  });
});

describe('spring.config.import', () => {
  it('wins over the importing document, the later over the earlier, and brings the files of profiles', async () => {
    const { get, warnings } = await settingsOf({
      'application.yml':
        'a: app\nb: app\nc: app\nd: app\nfolder: more\nspring.config.import: [one.properties, "classpath:${folder}/two[.yml]", optional:none.yml]',
      'one.properties': 'b=one\nc=one\nspring.profiles.active=live',
      'one-live.properties': 'b=live',
      'more/two': 'c: two\nspring.config.import: three.json',
      'more/three.json': '{ "d": "three" }',
    });
    expect([get('a', 'b', 'c', 'd'), warnings]).to.deep.equal(['app live two three', []]);
  });

  it("counts in a profile's document only under that profile", async () => {
    const files = {
      'application.yml': 'spring.config.activate.on-profile: live\nspring.config.import: live.yml',
      'live.yml': 'a: live',
    };
    expect([
      (await settingsOf(files)).get('a'),
      (await settingsOf(files, { profiles: 'live' })).get('a'),
    ]).to.deep.equal(['-', 'live']);
  });

  it('reads a tree of secrets as Kubernetes mounts it, as plain text', async () => {
    const at = folderWith({ 'one/..2026/db.password': 'p${x}\n', 'one/tls/pem': 'a\nb\n', 'two/user': 'shop' });
    link(at('one/..2026'), at('one/..data'));
    link(at('one/..data/db.password'), at('one/db.password'));
    const { environment, get } = await settingsOf({
      'application.properties': `spring.config.import=configtree:${at()}/*/,optional:configtree:none/`,
    });
    expect(get('db.password', 'tls.pem', 'user')).to.equal('p${x} a\nb\n shop');
    expect((await refusalOf(() => environment.getProperty('user', Number))).message).not.to.include('shop');
  });

  it('reads a variable, and may stand in one', async () => {
    await withVariables({ SPRING_CONFIG_IMPORT: 'env:MORE_SETTINGS[.yml]', MORE_SETTINGS: 'a: variable' }, async () => {
      expect((await settingsOf({ 'application.yml': 'a: file' })).get('a')).to.equal('variable');
    });
  });

  it('stops the start at its line where the file is missing, of an unknown kind, or in a cycle', async () => {
    for (const location of ['none.yml', 'configtree:none/', 'configserver:http://settings.example'])
      expect(await placeOfRefusal({ 'application.properties': `a=1\nspring.config.import=${location}` })).to.equal(
        'no-such-resource application.properties:2',
      );
    const files = {
      'application.yml': 'spring.config.import: a.yml',
      'a.yml': 'x: 1\nspring.config.import: application.yml',
    };
    expect(await placeOfRefusal(files)).to.equal('import-cycle a.yml:2');
  });

  it("leaves a file at the base's import where a profile's file imports it too", async () => {
    const files = {
      'application.yml': 'spring.config.import: a.yml',
      'a.yml': 'v: a\nspring.profiles.active: live',
      'application-live.yml': 'v: live\nspring.config.import: a.yml',
    };
    expect((await settingsOf(files)).get('v')).to.equal('live');
  });

  it('may have a placeholder for a lower file, and may optionally name its own', async () => {
    const files = {
      'application.yml': 'name: more',
      'config/application.yml': 'spring.config.import: ${name}.yml, optional:file:${self}',
      'config/more.yml': 'v: 1',
    };
    expect((await settingsOf(files, { args: (at) => [`--self=${at('config/application.yml')}`] })).get('v')).to.equal(
      '1',
    );
  });

  it('reads a file that two others import once', async () => {
    const files = {
      'application.yml': 'spring.config.import: a.yml,b.yml',
      'a.yml': 'spring.config.import: c.yml',
      'b.yml': 'spring.config.import: c.yml\nx: b',
      'c.yml': 'x: c',
    };
    expect((await settingsOf(files)).get('x')).to.equal('c');
  });
});

describe('the files of an application', () => {
  const files = {
    'application.yml': 'a: app\nb: app',
    'shop.yml': 'a: shop',
    'etc/application.yml': 'a: etc',
    'etc/application-live.yml': 'a: etc-live',
    'own.properties': 'a=own',
  };

  it('are chosen by spring.config.name, location and additional-location', async () => {
    const choose = async (arg, profiles) =>
      (await settingsOf(files, { args: (at) => [`--spring.config.${arg(at)}`], profiles })).get('a', 'b');
    expect(await choose(() => 'name=shop')).to.equal('shop -');
    expect(await choose((at) => `location=file:${at('etc')}/`, 'live')).to.equal('etc-live -');
    expect(await choose((at) => `additional-location=${at('own.properties')}`)).to.equal('own app');
    expect(await choose(() => 'location=classpath:etc/,classpath:own.properties', 'live')).to.equal('own -');
    expect(await choose(() => 'location=classpath:etc/;classpath:own.properties', 'live')).to.equal('etc-live -');
  });

  it('include those in the folders of config/, the last of which wins', async () => {
    const { get } = await settingsOf({
      'config/application.yml': 'a: top\nb: top\nc: top',
      'config/1/application.properties': 'a=one\nb=one',
      'config/2/application.yml': 'a: two',
    });
    expect(get('a', 'b', 'c')).to.equal('two one top');
  });

  it('follow spring.profiles.include and group', async () => {
    const { environment, get } = await settingsOf(
      {
        'application.yml': 'spring.profiles:\n  include: [common]\n  group: { live: [db, mq], db: [pool, live] }',
        'application-pool.yml': 'a: pool',
        'application-live.yml': 'a: live',
      },
      { args: ['--spring.profiles.active=live'] },
    );
    expect([environment.getActiveProfiles(), get('a')]).to.deep.equal([['common', 'live', 'db', 'pool', 'mq'], 'pool']);
  });

  it('have each other key of spring.config and spring.profiles reported', async () => {
    const { warnings } = await settingsOf(
      { 'application.properties': 'spring.config.name=x\nspring.profiles.activ=x' },
      { args: ['--spring.config.on-not-found=ignore'] },
    );
    expect(warnings.map((warning) => /'(spring[^']*)'.* has no effect/.exec(warning)[1])).to.have.members([
      'spring.config.name',
      'spring.profiles.activ',
      'spring.config.on-not-found',
    ]);
  });

  it('find a key in any spelling, but do not take a variable for a key', async () => {
    const { get } = await settingsOf(
      {
        'application.yml': 'pool.max-size: 1\nport: ${PORT:80}\nidle-time: ${idleTime:5}',
        'application-live.properties': 'pool.maxSize=2',
      },
      { profiles: 'live' },
    );
    expect(get('pool.max-size', 'pool.max_size', 'port', 'idle-time')).to.equal('2 2 80 5');
  });
});

describe('the order of precedence', () => {
  it('is that of the manual', async () => {
    const keys = ['option', 'argument', 'json', 'variable', 'sources', 'import', 'additional', 'profile', 'base'];
    const from = (level) => keys.slice(0, keys.indexOf(level) + 1).map((key) => [`level.${key}`, level]);
    const text = (level) =>
      from(level)
        .map((pair) => pair.join('='))
        .join('\n');
    const at = folderWith(
      Object.fromEntries(['sources', 'import', 'additional'].map((level) => [`${level}.properties`, text(level)])),
    );
    const variables = Object.fromEntries(
      from('variable').map(([key, value]) => [key.toUpperCase().replace('.', '_'), value]),
    );
    const json = JSON.stringify({ ...Object.fromEntries(from('json')), 'level.base': null });
    const options = { properties: Object.fromEntries(from('option')), propertySources: at('sources.properties') };

    await withVariables(
      { ...variables, SPRING_APPLICATION_JSON: json, SPRING_CONFIG_IMPORT: at('import.properties') },
      async () => {
        const args = [
          ...from('argument').map((pair) => `--${pair.join('=')}`),
          `--spring.config.additional-location=${at('additional.properties')}`,
        ];
        const files = { 'application.properties': text('base'), 'application-live.properties': text('profile') };
        const { get } = await settingsOf(files, { ...options, args, profiles: 'live' });
        expect(get(...keys.map((key) => `level.${key}`))).to.equal(keys.join(' '));

        const environment = (await loadContext([], options)).getEnvironment();
        expect(keys.map((key) => environment.getProperty(`level.${key}`) ?? '-').join(' ')).to.equal(
          'option json json variable sources import - - -',
        );
      },
    );
  });
});

describe('a list', () => {
  const BASE = 'app.keys: [a, b, c]';
  const listOf = ({ environment, get }) => [
    environment.getProperty('app.keys', Array),
    get('app.keys[0]', 'app.keys[2]'),
  ];
  const overrides = {
    'a YAML list': ['application-live.yml', 'app.keys: [x, y]'],
    commas: ['application-live.properties', 'app.keys=x,y'],
    indexes: ['application-live.properties', 'app.keys[0]=x\napp.keys[1]=y'],
    'a .env file': ['application-live.env', 'APP_KEYS_0=x\nAPP_KEYS_1=y'],
    'a later document': ['application.yml', `${BASE}\n---\napp.keys: \${none:x,y}`],
  };
  for (const [form, [name, text]] of Object.entries(overrides)) {
    it(`is replaced whole by ${form}`, async () => {
      const [items, indexed] = listOf(
        await settingsOf({ 'application.yml': BASE, [name]: text }, { profiles: 'live' }),
      );
      expect([items, indexed]).to.deep.equal([['x', 'y'], 'x -']);
    });
  }

  it('is replaced whole by variables, and by an empty list', async () => {
    await withVariables({ APP_KEYS_0: 'x,y' }, async () => {
      expect(listOf(await settingsOf({ 'application.yml': BASE }))).to.deep.equal([['x,y'], 'x,y -']);
    });
    const emptied = await settingsOf(
      { 'application.yml': BASE, 'application-live.yml': 'app.keys: []' },
      { profiles: 'live' },
    );
    expect(listOf(emptied)).to.deep.equal([[], '- -']);
  });

  it('is refused where a source gives only a later item', async () => {
    const { environment } = await settingsOf({ 'application.yml': BASE }, { args: ['--app.keys[1]=x'] });
    expect((await refusalOf(() => environment.getProperty('app.keys'))).message).to.include('A list is replaced whole');
  });

  it('of objects is replaced whole too', async () => {
    const { get } = await settingsOf(
      { 'application.yml': 'to: [{ host: a, port: 1 }, { host: b }]', 'application-live.yml': 'to: [{ host: x }]' },
      { profiles: 'live' },
    );
    expect(get('to[0].host', 'to[0].port', 'to[1].host')).to.equal('x - -');
  });

  it('reaches a bean with the commas inside of its items', async () => {
    class Access {
      groups = [];
    }
    const at = folderWith({
      'beans.xml': beans(
        '<context:property-placeholder location="a.yml, b.yml"/><bean id="it" class="Access" p:groups="${groups}"/>',
      ),
      'a.yml': 'groups: [one, two, three]',
      'b.yml': 'groups: ["cn=a,dc=b", c]',
    });
    expect((await loadContext(at('beans.xml'), { classes: { Access } })).getBean('it').groups).to.deep.equal([
      'cn=a,dc=b',
      'c',
    ]);
  });
});

describe("a configurer's own file", () => {
  it('has documents, and is warned of where it imports or sets a profile', async () => {
    const logger = recorder();
    const at = folderWith({
      'beans.xml': beans(
        '<context:property-placeholder location="a.properties"/><bean id="it" class="Object" p:a="${a}"/>',
      ),
      'a.properties':
        'a=base\nspring.config.import=b.yml\nspring.profiles.active=live\n#---\nspring.config.activate.on-profile=live\na=live',
    });
    expect((await loadContext(at('beans.xml'), { logger })).getBean('it').a).to.equal('base');
    expect(logger.warnings.filter((warning) => warning.includes('has no effect'))).to.have.length(2);
  });
});

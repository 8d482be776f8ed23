import { expect } from 'chai';
import { folderWith, load, refusalOf } from '../support/fixtures.js';

const valueOf = async (expression) =>
  (
    await load(
      `<bean id="it" class="Holder"><property name="value"><value><![CDATA[#{${expression}}]]></value></property></bean>`,
    )
  ).getBean('it').value;

describe("an expression gives Java's result", () => {
  const URL = "new java.net.URL('https://a.example:443/v2?q=1')";
  const results = {
    "T(Integer).parseInt('640', 8)": 416,
    "T(Long).valueOf('-ff', 16)": -255,
    "T(Integer).decode('010')": 8,
    "new java.math.BigInteger('ff', 16).toString()": '255',
    'T(Integer).toString(255, 16)': 'ff',
    'T(Integer).toHexString(-1)': 'ffffffff',
    'T(Double).toString(2)': '2.0',
    'T(Double).toString(12345678)': '1.2345678E7',
    'T(Boolean).toString(true)': 'true',
    'T(String).valueOf({1, 2})': '[1, 2]',
    "'a1'.indexOf(97)": 0,
    "'v12' matches '\\Av\\d+\\z'": true,
    "'-' matches '[\\w-.]'": true,
    "'5' matches '[\\s-9]'": false,
    "new java.net.URI('mailto:a@b').path": null,
    "'a b' matches 'a\\hb'": true,
    "'a]-' matches '[]a]+\\-'": true,
    "'é' matches '\\p{IsLatin}'": true,
    "'a' matches '\\P{Digit}'": true,
    "'A.' matches '(?i)\\x{61}\\Q.\\E'": true,
    [`${URL}.getHost()`]: 'a.example',
    [`${URL}.port`]: 443,
    [`${URL}.protocol`]: 'https',
    [`${URL}.getFile()`]: '/v2?q=1',
    "new java.net.URL('http://a.example').toString()": 'http://a.example',
    "new java.net.URL('http://a.example').getPort()": -1,
    "new java.net.URL(new java.net.URL('http://a.example/x/'), 'y').path": '/x/y',
  };
  for (const [expression, expected] of Object.entries(results))
    it(expression, async () => expect(await valueOf(expression)).to.equal(expected));

  for (const expression of [
    "T(Integer).parseInt('9', 8)",
    "'b' matches '[a-z&&[^b]]'",
    "'aa' matches 'a*+'",
    "'abc'.replaceAll('(b)', '$2')",
    "'a' matches '\\Ga'",
  ])
    it(`or a refusal: ${expression}`, async () =>
      expect((await refusalOf(valueOf(expression))).problems[0].code).to.equal('bad-expression'));
});

describe("a message gives Java's result", () => {
  const sourceWith = (files, options) =>
    load(
      '<bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource" p:basename="m" p:fallbackToSystemLocale="false"/>',
      { files, ...options },
    );
  const DATE = new Date(2025, 4, 17, 0, 5);
  const results = [
    ['number,#,##0.00', 48250.5, 'de-DE', '48.250,50'],
    ['number,#.00', 0.5, 'en', '.50'],
    ['number,#.##', 2.675, 'en', '2.67'],
    ['number,#,####', 123456789, 'en', '1,2345,6789'],
    ['number,0.0;(0.0)', -3, 'en', '(3.0)'],
    ["number,'#'000 o''clock", 7, 'en', "#007 o'clock"],
    ['number,$0', -3, 'en', '-$3'],
    ['number,0.0%', 0.256, 'fr', '25,6%'],
    ['number', 1234, 'es', '1.234'],
    ["date,'aujourd''hui' kk:mm", DATE, 'fr', "aujourd'hui 24:05"],
    ['date,d MMMM', DATE, 'pl', '17 maja'],
    ['date,MMMM', DATE, 'pl', 'maj'],
    ['date,d MMMM', DATE, 'ja', '17 5月'],
  ];
  for (const [format, value, locale, expected] of results) {
    it(`{0,${format}} in ${locale}`, async () => {
      expect((await sourceWith({ 'm.properties': `it={0,${format}}` })).getMessage('it', [value], locale)).to.equal(
        expected,
      );
    });
  }

  it('from the bundle that Java would take', async () => {
    const names = ['zh', 'zh_Hant', 'zh_CN', 'no', 'iw'];
    const context = await sourceWith({
      ...Object.fromEntries(names.map((name) => [`m_${name}.properties`, `it=${name}`])),
      'm_nl.xml': '<properties><entry key="it">nl</entry></properties>',
    });
    const found = ['zh-TW', 'zh-Hans', 'nb-NO', 'he', 'nl-BE'].map((locale) => context.getMessage('it', [], locale));
    expect(found).to.deep.equal(['zh_Hant', 'zh_CN', 'no', 'iw', 'nl']);
  });

  it('from bundles under several roots', async () => {
    const classpath = [
      folderWith({ 'm_de.properties': 'a=de' })(),
      folderWith({ 'm.properties': 'b=base', 'm_de.properties': 'a=hidden' })(),
    ];
    const context = await sourceWith({}, { classpath });
    expect(['a', 'b'].map((code) => context.getMessage(code, [], 'de'))).to.deep.equal(['de', 'base']);
  });
});

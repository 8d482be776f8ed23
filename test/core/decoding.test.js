import { pathToFileURL } from 'node:url';
import { loadContext } from 'beanwire';
import { expect } from 'chai';
import { beans, folderWith, Holder, load, recorder, refusalOf } from '../support/fixtures.js';

const bytes = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const utf16le = (text) => Buffer.from(text, 'utf16le');
const document = (value, declaration = '') => declaration + beans(`<bean id="it" class="Holder" c:value="${value}"/>`);

/** The text with the bytes in place of its '@'. */
function withBytes(text, inserted) {
  const [before, after] = text.split('@');
  return bytes(before, inserted, after);
}

async function valueIn(name, content, logger = recorder()) {
  return (await loadContext(folderWith({ [name]: content })(name), { classes: { Holder }, logger })).getBean('it')
    .value;
}

async function propertyIn(name, content, attributes = '') {
  return (
    await load(`<util:properties id="it" location="${name}" ${attributes}/>`, { files: { [name]: content } })
  ).getBean('it').a;
}

const SAVINGS = {
  'with a byte-order mark': (text) => `\uFEFF${text}`,
  'in UTF-16': (text) => utf16le(`\uFEFF${text}`),
  'in big-endian UTF-16': (text) => utf16le(`\uFEFF${text}`).swap16(),
  'in UTF-16 without a mark': utf16le,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
};

const CODE_PAGES = [
  ['windows-1252', [0x80, 0x93, 0xe9], '€“é'],
  ['GBK', [0xd6, 0xd0, 0xce, 0xc4], '中文'],
  ['Shift_JIS', [0x95, 0x5c, 0x8e, 0xa6], '表示'],
];

describe('a file', () => {
  for (const [how, save] of Object.entries(SAVINGS)) {
    it(`saved ${how} gives the same result`, async () => {
      const results = await Promise.all([
        valueIn('a.xml', save(document('é港'))),
        valueIn('a.properties', save('it.(class)=Holder\nit.value=é\\\n  港\n')),
        ...Object.entries({
          'a.yml': 'b: 1\na: é港\n',
          'a.json': '{\n"a": "é港"}',
          'a.env': 'b=1\na=é港\n',
          'a.ini': 'b=1\na=é港\n',
        }).map(([name, text]) => propertyIn(name, save(text))),
      ]);
      expect(new Set(results)).to.deep.equal(new Set(['é港']));
    });
  }

  for (const [encoding, encoded, expected] of CODE_PAGES) {
    it(`in ${encoding} is decoded as its declaration or file-encoding says`, async () => {
      expect(
        await valueIn('a.xml', withBytes(document('@', `<?xml version="1.0" encoding="${encoding}"?>`), encoded)),
      ).to.equal(expected);
      expect(await propertyIn('a.properties', withBytes('a=@', encoded), `file-encoding="${encoding}"`)).to.equal(
        expected,
      );
    });
  }

  it('of properties that is not UTF-8 is read as Latin-1, with a warning', async () => {
    const logger = recorder();
    expect(await valueIn('a.properties', withBytes('it.(class)=Holder\nit.value=@', [0xe9]), logger)).to.equal('é');
    expect(logger.warnings.join()).to.include('read as Latin-1');
  });

  it('that says Latin-1 and looks like UTF-8 gets a warning', async () => {
    const logger = recorder();
    await valueIn('a.xml', document('é', '<?xml version="1.0" encoding="ISO-8859-1"?>'), logger);
    expect(logger.warnings.join()).to.include('look like UTF-8');
  });

  it('whose bytes are not in its encoding is refused at them', async () => {
    const attempts = [
      () => valueIn('a.xml', withBytes(document('@'), [0xe9])),
      () => propertyIn('a.properties', withBytes('b=1\na=@', [0xe9]), 'file-encoding="UTF-8"'),
      () => propertyIn('a.properties', withBytes('b=1\na=@ ', [0x81]), 'file-encoding="Shift_JIS"'),
      () => propertyIn('a.yml', withBytes('b: 1\na: @', [0xe9])),
    ];
    for (const attempt of attempts)
      expect((await refusalOf(attempt)).problems[0]).to.include({ code: 'bad-encoding', line: 2 });
  });

  it('with an unknown encoding is refused', async () => {
    expect((await refusalOf(propertyIn('a.properties', 'a=1', 'file-encoding="klingon"'))).message).to.include(
      "'klingon' is not known",
    );
  });

  for (const folder of ['my app', 'c#', '100%', '%41', 'été', 'a, b', '[old] (1)', '{a,b}', '${x}']) {
    it(`in the folder '${folder}' finds its classes, imports and properties`, async () => {
      const file = folderWith({
        [`${folder}/BEANS.XML`]: beans(
          '<context:property-placeholder location="*.properties"/><import resource="parts/*.xml"/>',
        ),
        [`${folder}/parts/a.xml`]: beans('<bean id="it" class="../make.mjs" c:_0="${a}"/>'),
        [`${folder}/a.properties`]: 'a=found',
        [`${folder}/make.mjs`]: 'export default (value) => value;',
      })(`${folder}/BEANS.XML`);
      for (const source of [file, pathToFileURL(file), pathToFileURL(file).href])
        expect((await loadContext(source)).getBean('it')).to.equal('found');
    });
  }
});

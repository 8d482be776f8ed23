import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { pageFor } from './graph-page-support.js';

const SHOP = [
  { name: 'server', needs: ['orders', 'users'] },
  { name: 'orders', needs: ['database'], value: 'fifty a page' },
  { name: 'users', needs: ['database'], lazy: true },
  { name: 'database', needs: [] },
  { name: 'cart', needs: [], scope: 'prototype' },
];

const many = (count, needsOf) =>
  Array.from({ length: count }, (_, index) => ({
    name: `bean${index}`,
    needs: [...new Set(needsOf(index))].map((other) => `bean${other}`),
  }));
const LARGE = many(500, (index) => (index === 0 ? [] : [Math.floor(index / 2), 7919 % index]));

function chromiumPath() {
  const onPath = (process.env.PATH ?? '').split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  const found = process.env.CHROMIUM_PATH ?? onPath.find((file) => existsSync(file));
  if (!found) throw new Error('These tests need chromium on PATH, or its path in CHROMIUM_PATH.');
  return found;
}

describe('the graph page', () => {
  let browser, page, file, requests, errors;

  before(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath(), args: ['--disable-gpu', '--disable-quic'] });
  });
  after(() => browser?.close());

  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
    requests = [];
    errors = [];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  });
  afterEach(async () => {
    await page.close();
    expect(errors).to.deep.equal([]);
    expect(requests).to.deep.equal([pathToFileURL(file).href]);
  });

  async function open(beans) {
    file = await pageFor(beans);
    await page.goto(pathToFileURL(file).href);
  }

  async function find(name) {
    await page.fill('#search', name);
    await page.keyboard.press('Enter');
  }

  const texts = (selector) => page.locator(selector).allTextContents();
  const drawn = (state = '') => texts(`.bean${state} > title`);
  const boxOf = async (name) =>
    page
      .locator('.bean .box')
      .nth((await drawn()).indexOf(name))
      .boundingBox();
  const rectangles = (selector) =>
    page.$$eval(selector, (all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  const smallestName = () =>
    page.$$eval('.bean .name', (all) =>
      Math.min(...all.map((name) => parseFloat(globalThis.getComputedStyle(name).fontSize) * name.getScreenCTM().a)),
    );

  async function click(name) {
    const { x, y, width, height } = await boxOf(name);
    await page.mouse.click(x + width / 2, y + height / 2);
  }

  async function expectInView(selector) {
    const [view] = await rectangles('#canvas');
    const isOutside = (box) =>
      box.left < view.left || box.right > view.right || box.top < view.top || box.bottom > view.bottom;
    expect((await rectangles(selector)).filter(isOutside)).to.deep.equal([]);
  }

  async function expectNoOverlap() {
    const boxes = await rectangles('.bean .box');
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(boxes.filter((box) => boxes.some((other) => overlap(box, other)))).to.deep.equal([]);
  }

  it('draws each bean to the left of those it needs, with its scope and laziness', async () => {
    await open(SHOP);
    expect(await drawn()).to.have.members(SHOP.map(({ name }) => name));
    expect(await page.locator('#scene .line').count()).to.equal(4);
    expect((await boxOf('orders')).x).to.be.within((await boxOf('server')).x + 1, (await boxOf('database')).x - 1);
    expect(await texts('.bean .traits')).to.have.members(['lazy', 'prototype']);
    expect(await page.textContent('#count')).to.include('5 beans');
  });

  it('says so when there are no beans', async () => {
    await open([]);
    expect(await page.innerText('main')).to.include('no beans');
  });

  it('shows the details and the neighbours of a bean that is clicked, until Escape', async () => {
    await open(SHOP);
    await click('orders');
    expect(await page.innerText('#details')).to.include('fifty a page');
    expect(await texts('#needs .name')).to.deep.equal(['database']);
    expect(await texts('#needed-by .name')).to.deep.equal(['server']);
    expect(await drawn('.near')).to.have.members(['server', 'database']);
    await page.click('#needs button');
    expect(await drawn('.selected')).to.deep.equal(['database']);
    await page.keyboard.press('Escape');
    expect(await page.isVisible('#details')).to.equal(false);
    expect(await drawn('.near')).to.deep.equal([]);
  });

  it('is searched from the keyboard, and lists the best match first', async () => {
    await open(['backOrders', 'ordersCache', 'orders', 'users'].map((name) => ({ name, needs: [] })));
    await page.keyboard.type('/ORDERS');
    expect(await texts('#matches .name')).to.deep.equal(['orders', 'ordersCache', 'backOrders']);
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
    expect(await page.textContent('#details h2')).to.equal('ordersCache');
    await page.keyboard.type('/no such bean');
    expect(await page.innerText('#results')).to.include('No bean matches');
    await page.keyboard.press('Escape');
    expect(await page.isVisible('#results')).to.equal(false);
    expect(await page.isVisible('#details')).to.equal(true);
  });

  it('finds a bean by its alias, and draws what it inherits from', async () => {
    await open([
      { name: 'base', needs: [], attributes: 'abstract="true"' },
      { name: 'mailer', needs: [], attributes: 'name="post" parent="base"' },
    ]);
    await find('post');
    expect(await drawn('.selected')).to.deep.equal(['mailer']);
    expect(await page.locator('#scene .line.parent').count()).to.equal(1);
  });

  it('selects a match that is clicked', async () => {
    await open(SHOP);
    await page.fill('#search', 'datab');
    await page.click('#matches li');
    expect(await drawn('.selected')).to.deep.equal(['database']);
  });

  it('pans, zooms, and fits again', async () => {
    await open(SHOP);
    const fitted = await boxOf('orders');
    await page.mouse.move(100, 100);
    await page.mouse.down();
    await page.mouse.move(180, 100);
    await page.mouse.up();
    expect((await boxOf('orders')).x).to.be.closeTo(fitted.x + 80, 1);
    await page.click('#zoom-in');
    expect((await boxOf('orders')).width).to.be.above(fitted.width);
    await page.click('#fit');
    expect(await boxOf('orders')).to.deep.equal(fitted);
    await page.click('#zoom-out');
    expect((await boxOf('orders')).width).to.be.below(fitted.width);
    const before = await page.getAttribute('#scene', 'transform');
    await page.mouse.move(100, 100);
    await page.mouse.wheel(0, -200);
    await page.locator(`#scene:not([transform="${before}"])`).waitFor();
  });

  it('keeps names and values as text', async () => {
    const names = ['__proto__', 'constructor', '<b>bold</b>', '</script>', '<!--<script>', '$`$$'];
    const value = '</script><img src=x.png> <!-- $& a\u2028b';
    await open(names.map((name, index) => ({ name, needs: names.slice(index + 1, index + 2), value })));
    expect(await drawn()).to.have.members(names);
    for (const name of names) {
      await find(name);
      expect(await page.textContent('#details h2')).to.equal(name);
      expect(await page.textContent('#details')).to.include(value);
    }
    expect(await page.locator('b, img').count()).to.equal(0);
  });

  it('cuts a long name to its box, and keeps all of it in a tooltip', async () => {
    const name = `${'veryLong'.repeat(40)}Name`;
    await open([{ name, needs: [] }]);
    expect(await drawn()).to.deep.equal([name]);
    expect(await page.textContent('.bean .name')).to.match(/^very.*….*Name$/);
    const [box, label] = await rectangles('.bean .box, .bean .name');
    expect(label.right).to.be.below(box.right);
  });

  it('draws both arrows of a cycle, and one from a bean to itself', async () => {
    await open(many(2, (index) => [0, 1 - index]));
    const routes = await page.$$eval('#scene .line', (all) => all.map((line) => line.getAttribute('d')));
    expect(new Set(routes).size).to.equal(3);
  });

  it('forbids itself all requests, and carries the licences of what it bundles', async () => {
    await open(SHOP);
    expect(await page.getAttribute('meta[http-equiv]', 'content')).to.match(/^default-src 'none'; script-src 'sha256-/);
    expect(readFileSync(file, 'utf8')).to.include('Chris Pettitt').and.to.include('Mike Bostock');
  });

  for (const [shape, beans] of Object.entries({
    '500 beans with 1,000 dependencies': LARGE,
    '500 unconnected beans': many(500, () => []),
    '250 separate pairs': many(500, (index) => (index % 2 ? [index - 1] : [])),
    'a ring of 500 beans': many(500, (index) => [(index + 1) % 500]),
    '2,000 beans, too many for dagre,': many(2000, (index) => (index === 0 ? [] : [index >> 1, index >> 2])),
  })) {
    it(`fits ${shape} in the window, with no box on another`, async () => {
      await open(beans);
      expect(await drawn()).to.have.length(beans.length);
      await expectNoOverlap();
      await expectInView('.bean .box');
      const [{ width, height }] = await rectangles('#scene');
      expect(width / height).to.be.within(0.5, 4);
    });
  }

  it('shows one bean of 500 legibly among its neighbours, widens that, and goes back', async () => {
    await open(LARGE);
    await click('bean40');
    const neighbours = [
      ...LARGE[40].needs,
      ...LARGE.filter(({ needs }) => needs.includes('bean40')).map(({ name }) => name),
    ];
    expect(await drawn()).to.have.members(['bean40', ...neighbours]);
    expect(await smallestName()).to.be.at.least(11);
    await expectInView('.bean .box');
    await page.click('#wider');
    expect(await drawn()).to.include('bean160');
    expect(await smallestName()).to.be.at.least(11);
    await expectNoOverlap();
    await page.click('#narrower');
    expect(await drawn()).to.have.length(neighbours.length + 1);
    await page.click('#whole');
    expect(await drawn()).to.have.length(500);
    expect(await drawn('.near')).to.have.members(neighbours);
  });

  it('keeps a hub with 200 dependants legible', async () => {
    await open(many(500, (index) => (index > 0 && index <= 200 ? [0] : [])));
    await find('bean0');
    expect(await drawn('.near')).to.have.length(200);
    expect(await texts('#needed-by .name')).to.have.length(200);
    expect(await smallestName()).to.be.at.least(11);
    await expectInView('.selected .box');
    await expectNoOverlap();
  });
});

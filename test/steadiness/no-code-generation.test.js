import { expect } from 'chai';
import { applicationWith, beans } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';

describe('a process that may not generate code from strings', () => {
  it('runs an application with XML, placeholders, expressions, prototypes and decorators', async () => {
    const at = applicationWith({
      'shop.yaml': 'shop:\n  name: Corner\n  size: 3',
      'beans.xml': beans(`<context:property-placeholder location="shop.yaml"/><context:annotation-config/>
        <bean id="shop" class="./shop.js#Shop"/>
        <bean id="basket" class="./shop.js#Basket" scope="prototype" c:size="\${shop.size}"
              p:label="#{shop.name.toUpperCase() + T(Math).max(1, 2)}"/>`),
      'shop.js': `import { annotate, Autowired, Inject, value } from 'beanwire';
        export class Shop {
          constructor(name) { this.name = name; }
        }
        export class Basket {
          label = '';
          constructor(size = 0) { this.size = size; }
        }
        annotate(Shop, Inject(value('\${shop.name}')));
        annotate(Basket, 'shop', Autowired(Shop));`,
      // Enough look-ups to reach any path that is kept for beans in frequent use.
      'main.js': `import { loadContext } from 'beanwire';
        const context = await loadContext('beans.xml');
        const baskets = Array.from({ length: 5000 }, () => context.getBean('basket'));
        console.log(JSON.stringify([new Set(baskets).size, baskets.at(0), baskets.at(-1)]));
        await context.close();`,
    });
    const output = await outputOf(node(['--disallow-code-generation-from-strings', 'main.js'], { cwd: at() }));
    const basket = { label: 'CORNER2', size: 3, shop: { name: 'Corner' } };
    expect(JSON.parse(output)).to.deep.equal([5000, basket, basket]);
  });
});

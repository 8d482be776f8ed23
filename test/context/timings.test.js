import { expect } from 'chai';
import { bean, contextWith, Holder, tick } from '../support/fixtures.js';

describe('the timings of a context', () => {
  it('have each singleton once, inside the bean that waited for it, which is not charged for it', async () => {
    const context = await contextWith({
      service: bean(Holder).addConstructorArgReference('pool').addDependsOn('part'),
      pool: () => tick().then(() => ({})),
      part: bean(Holder).setScope('prototype'),
    }).refresh();
    const [pool, service, ...rest] = context.getBeanTimings();
    expect([pool.name, service.name, rest]).to.deep.equal(['pool', 'service', []]);
    expect(pool.ownDuration).to.be.above(0).and.at.most(pool.duration);
    expect(service.start).to.be.at.most(pool.start);
    expect(service.duration).to.be.at.least(pool.duration + service.ownDuration);
  });
});

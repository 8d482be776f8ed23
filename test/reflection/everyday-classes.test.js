// Classes and functions as Node programs write them, whose source or superclass can mislead.
import { EventEmitter } from 'node:events';
import { annotate, Component } from 'beanwire';
import { expect } from 'chai';
import { start } from '../support/components.js';
import { load } from '../support/fixtures.js';

const made = async (Thing, inner, others = '', classes = {}) =>
  (await load(`${others}<bean id="a" class="Thing">${inner}</bean>`, { classes: { Thing, ...classes } })).getBean('a');

describe('a class or function', () => {
  it("is called, not constructed, where 'this' is only in its text", async () => {
    function connectionString(host) {
      // Without this, the host would be 'undefined'.
      if (!host) throw new Error('Set a host for this database.');
      return `postgres://${host}`;
    }
    expect(await made(connectionString, '<constructor-arg value="db"/>')).to.equal('postgres://db');
  });

  it("is a component without dependencies where it only inherits the constructor of one of Node's", async () => {
    const Bus = annotate(class Bus extends EventEmitter {}, Component);
    expect((await start([Bus])).getBean(Bus)).to.be.instanceOf(EventEmitter);
  });

  it('gets the rest arguments of its own constructor, whatever its superclass takes', async () => {
    class Check {}
    class AllOf extends Check {
      constructor(...checks) {
        super();
        this.checks = checks;
      }
    }
    const { checks } = await made(AllOf, '<constructor-arg value="x"/><constructor-arg value="y"/>');
    expect(checks).to.deep.equal(['x', 'y']);
  });

  it('has a property set on its field where it extends Map', async () => {
    class Cache extends Map {
      maxSize = 100;
    }
    const cache = await made(Cache, '<property name="maxSize" value="5"/>');
    expect([cache.maxSize, cache.size]).to.deep.equal([5, 0]);
  });

  it('has each untyped item of a list converted, beside one that states its type', async () => {
    class Server {
      ports = [8080];
    }
    const list = '<property name="ports"><list><value type="int">80</value><value>443</value></list></property>';
    expect((await made(Server, list)).ports).to.deep.equal([80, 443]);
  });

  for (const [kind, Sessions, store] of [
    ['an object', (held = new Map()) => ({ held }), { get() {} }],
    ['an array', (held = new Set()) => ({ held }), ['1']],
    ['an object of text', (held = { port: 0 }) => ({ held }), { port: '80' }],
  ]) {
    it(`gets ${kind} that a function has made as itself, whatever its parameter defaults to`, async () => {
      const others = '<bean id="store" class="make"/>';
      expect((await made(Sessions, '<constructor-arg ref="store"/>', others, { make: () => store })).held).to.equal(
        store,
      );
    });
  }
});

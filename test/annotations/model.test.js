import { aliasFor, annotate, Bean, Component, defineAnnotation, MergedAnnotations, Service, Value } from 'beanwire';
import { expect } from 'chai';
import { refusalOf } from '../support/fixtures.js';

const Route = defineAnnotation('Route', {
  attributes: { value: aliasFor('path', []), path: aliasFor('value', []), method: 'ANY' },
  repeatable: true,
});
const Get = defineAnnotation('Get', {
  meta: [Route({ method: 'GET' })],
  attributes: { value: aliasFor(Route, 'path') },
});

const on = (...annotations) => MergedAnnotations.from(annotate(class {}, ...annotations));

describe('an annotation', () => {
  it('has defaults, a shorthand for its value, and aliases that agree', () => {
    expect(on(Route).get(Route).attributes).to.deep.equal({ value: [], path: [], method: 'ANY' });
    expect(on(Route('/a', '/b')).get(Route).attributes).to.deep.include({ value: ['/a', '/b'], path: ['/a', '/b'] });
    expect(on(Route({ path: '/a' })).get(Route).attributes.value).to.deep.equal(['/a']);
  });

  it('brings its meta-annotations, and passes aliases down to any depth', () => {
    const Page = defineAnnotation('Page', {
      meta: [Get, Service],
      attributes: { url: aliasFor(Get, 'value'), verb: aliasFor(Route, 'method') },
    });
    const annotations = on(Page({ url: '/home' }));
    expect(annotations.get(Route)).to.deep.include({
      distance: 2,
      attributes: { value: ['/home'], path: ['/home'], method: 'GET' },
    });
    expect(on(Page({ verb: 'HEAD' })).get(Route).attributes.method).to.equal('HEAD');
    expect([
      annotations.isPresent(Component),
      annotations.isDirectlyPresent(Component),
      annotations.isPresent(Bean),
    ]).to.deep.equal([true, false, false]);
    expect(Array.from(annotations, ({ name }) => name)).to.deep.equal(['Page', 'Get', 'Service', 'Route', 'Component']);
  });

  it('makes aliases of two attributes that stand for the same one', () => {
    const Both = defineAnnotation('Both', {
      meta: [Route],
      attributes: { a: aliasFor(Route, 'value'), b: aliasFor(Route, 'path') },
    });
    expect(on(Both({ b: '/x' })).get(Both).attributes).to.deep.equal({ a: ['/x'], b: ['/x'] });
  });

  it('may repeat, in the order written', () => {
    expect(
      on(Route('/a'), Get('/c'), Route('/b'))
        .getAll(Route)
        .flatMap(({ attributes }) => attributes.path),
    ).to.deep.equal(['/a', '/b', '/c']);
  });

  it('is inherited by a subclass only if it says so', () => {
    const Audited = defineAnnotation('Audited', { inherited: true });
    const annotations = MergedAnnotations.from(class extends annotate(class {}, Audited, Service) {});
    expect([annotations.isPresent(Audited), annotations.isPresent(Service)]).to.deep.equal([true, false]);
  });

  it('is found on methods, by the function or the name, inherited ones too', () => {
    class Base {
      list() {}
      show() {}
    }
    class Pages extends Base {
      show() {}
      plain() {}
    }
    annotate(Base, 'list', Get('/list'));
    annotate(Base, 'show', Get('/old'));
    annotate(Pages, 'show', Get('/show'));
    const paths = Array.from(MergedAnnotations.methodsWith(Pages, Route), ([name, { attributes }]) => [
      name,
      ...attributes.path,
    ]);
    expect(paths).to.deep.equal([
      ['list', '/list'],
      ['show', '/show'],
    ]);
    expect(MergedAnnotations.from(Reflect.get(Pages.prototype, 'show')).get(Get).attributes.value).to.deep.equal([
      '/show',
    ]);
    expect([
      MergedAnnotations.from(Pages, 'list').isPresent(Route),
      MergedAnnotations.from(Pages, 'plain').isPresent(Route),
    ]).to.deep.equal([true, false]);
  });
});

describe('a misconfigured annotation is refused, at its line,', () => {
  const define = (attributes, meta) => () => defineAnnotation('It', { attributes, meta });
  const mistakes = {
    'is an alias for itself': define({ a: aliasFor('a', '') }),
    'which it does not have': define({ a: aliasFor('b', '') }),
    'one and the same default': define({ a: aliasFor('b', 'x'), b: aliasFor('a', 'y') }),
    'not among its meta-annotations': define({ a: aliasFor(Route, 'path') }),
    'which @Route does not have': define({ a: aliasFor(Route, 'paths') }, [Route]),
    'has to be text': define({ a: aliasFor(Route, 'method', 1) }, [Route]),
    'and not an annotation': define({}, [() => {}]),
    'have different values': () => Route({ value: '/a', path: '/b' }),
    "Did you mean 'method'?": () => Route({ metod: 'GET' }),
    'stands twice': () => on(Service, Service),
    'cannot stand on a class': () => on(Bean()),
    "needs 'value'": () => annotate(class {}, 'field', Value),
  };
  for (const [words, mistake] of Object.entries(mistakes)) {
    it(`with "${words}"`, async () => {
      const { message, problems } = await refusalOf(mistake);
      expect(message).to.include(words);
      expect([problems[0].code, problems[0].file.endsWith('model.test.js')]).to.deep.equal(['bad-annotation', true]);
    });
  }
});

const IN_CODE = ['singletons', 'prototypes'];
const EVERY = [...IN_CODE, 'singletonsByClass', 'scoped', 'fromFile', 'waiting'];

/** `entries` are the functions that its module exports: a contestant runs the workloads that it has an idiom for. */
export const CONTESTANTS = [
  { name: 'beanwire', module: 'beanwire', entries: EVERY },
  { name: 'beanwire', module: 'beanwire-bundled', entries: ['fromBundle'] },
  { name: 'by hand', module: 'by-hand', entries: [...EVERY, 'fromBundle'] },
  {
    name: 'InversifyJS',
    module: 'inversify',
    settings: { jitless: false },
    entries: [...IN_CODE, 'singletonsByClass'],
  },
  {
    name: 'InversifyJS, jitless',
    module: 'inversify',
    settings: { jitless: true },
    entries: [...IN_CODE, 'singletonsByClass'],
  },
  { name: 'Awilix', module: 'awilix', entries: [...IN_CODE, 'scoped'] },
  { name: 'tsyringe', module: 'tsyringe', entries: [...IN_CODE, 'singletonsByClass', 'scoped'] },
  { name: 'typed-inject', module: 'typed-inject', entries: IN_CODE },
  { name: 'NestJS', module: 'nest', entries: ['singletons', 'singletonsByClass', 'waiting'] },
  {
    name: 'node-dependency-injection',
    module: 'node-dependency-injection',
    entries: [...IN_CODE, 'fromFile', 'fromBundle'],
  },
];

const lookUp = (id, title, entry, ratio) => ({ id, title, entry, ratio, method: 'lookUp', count: 100, unit: 'ns' });

const wholeProcess = (count, ratio) => ({
  id: `file-${count}`,
  title: `Whole process, ${count.toLocaleString('en')} beans from a file`,
  entry: 'fromFile',
  ratio,
  method: 'wholeProcess',
  count,
  unit: 'ms',
});

const fromXml = (count, ratio) => ({
  ...wholeProcess(count, ratio),
  id: `xml-${count}`,
  title: `Whole process, ${count.toLocaleString('en')} beans of one class from a file`,
  shape: 'services',
});

const compiled = (count, target) => ({
  ...fromXml(count),
  id: `compiled-${count}`,
  title: `Whole process, ${count.toLocaleString('en')} beans of one class, compiled and bundled`,
  entry: 'fromBundle',
  ...target,
});

/** The target is a `ratio` to the best peer, a `ratioToHand` to the script by hand, or a `limit` on the figure itself. */
export const WORKLOADS = [
  lookUp('name', 'Look-up by name over 100 singletons', 'singletons', 0.6),
  lookUp('class', 'Look-up by class over 100 singletons', 'singletonsByClass'),
  lookUp('scoped', 'Look-up of 100 beans that a scope holds', 'scoped'),
  {
    id: 'tree',
    title: 'A prototype tree of 15 objects',
    entry: 'prototypes',
    ratio: 1,
    method: 'tree',
    shape: 'tree',
    count: 15,
    unit: 'ns',
  },
  {
    id: 'cold',
    title: 'Cold import, register and build of 1,000 beans in code',
    entry: 'singletons',
    ratio: 1.5,
    method: 'coldStart',
    count: 1000,
    unit: 'ms',
  },
  wholeProcess(10, 0.33),
  wholeProcess(1000, 0.45),
  wholeProcess(10_000, 0.75),
  wholeProcess(5000),
  wholeProcess(50_000),
  fromXml(10, 0.29),
  fromXml(1000, 0.5),
  fromXml(10_000, 1),
  compiled(10, { ratioToHand: 1.3 }),
  compiled(1000, { ratio: 0.3 }),
  compiled(10_000, { ratio: 0.55 }),
  {
    id: 'parallel',
    title: 'Start of 100 independent beans that each wait 50 ms',
    entry: 'waiting',
    method: 'parallelStart',
    count: 100,
    unit: 'ms',
  },
  {
    id: 'memory',
    title: 'Retained memory for each of 10,000 beans',
    entry: 'singletons',
    limit: 2048,
    method: 'memory',
    count: 10_000,
    unit: 'bytes',
    // typed-inject walks a chain of injectors recursively, and overflows the stack.
    without: ['typed-inject'],
  },
].map((workload) => ({ shape: 'layers', without: [], ...workload }));

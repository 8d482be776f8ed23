import { emptyDefinition, type BeanDefinition } from '../../beans/definition/bean-definition.js';
import type { BeanValue } from '../../beans/definition/bean-value.js';
import { positionOfProperty } from '../../beans/definition/property-positions.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { SourceLines, type Source, type SourceText } from '../../core/places/source.js';
import type { Reading } from '../reading.js';
import type { PropertiesDocument } from './properties-document.js';

interface PropertyLine {
  readonly key: string;
  readonly value: string;
  readonly keySource: Source;
  readonly valueSource: Source;
}

const SETTINGS = ['(class)', '(parent)', '(abstract)', '(scope)', '(singleton)', '(lazy-init)', '(options)'];
const REF = '(ref)';
const OPTIONS = '(options)';
const BIND = '(bind)';

/** Registers the definitions of lines such as `mailer.(class)=./mail.js#Mailer` and `mailer.host=localhost`. */
export function readPropertiesDocument(
  reading: Reading,
  document: PropertiesDocument,
  file: string,
  text?: SourceText,
): void {
  const { host, problems } = reading;
  const beans = new Map<string, BeanDefinition>();
  const places = text ?? new SourceLines(file, document.lineLengths);
  const lines = document.entries.map(([key, value, keyStart, , valueStart]) => ({
    key,
    value,
    keySource: places.at(keyStart),
    valueSource: places.at(valueStart),
  }));
  for (const line of lastOfEachKey(reading, lines)) {
    const { key, keySource } = line;
    // The last dot ends the bean's name, but one in brackets belongs to a map's key.
    const dot = key.includes(`.${OPTIONS}`)
      ? key.indexOf(`.${OPTIONS}`)
      : key.lastIndexOf('.', key.includes('[') ? key.indexOf('[') : key.length);
    if (dot < 1) {
      host.warn(
        `'${key}' has no effect: a key is a bean's name, a dot, and a property or a setting such as (class).`,
        keySource,
      );
      continue;
    }
    const name = key.slice(0, dot);
    // Unlike in XML, a child does not inherit its parent's scope.
    const definition = beans.get(name) ?? { ...emptyDefinition(keySource), scope: 'singleton', places: {} };
    beans.set(name, definition);
    applyLine(reading, definition, key.slice(dot + 1), line);
  }
  for (const [name, definition] of beans) {
    try {
      host.definitions.register(name, definition);
    } catch (error) {
      problems.absorb(error);
    }
  }
}

function lastOfEachKey({ host }: Reading, lines: readonly PropertyLine[]): Iterable<PropertyLine> {
  const byKey = new Map<string, PropertyLine>();
  for (const line of lines) {
    const earlier = byKey.get(line.key);
    if (earlier) host.warn(`'${line.key}' replaces its value from line ${earlier.keySource.line}.`, line.keySource);
    byKey.set(line.key, line);
  }
  return byKey.values();
}

function applyLine(reading: Reading, definition: BeanDefinition, part: string, line: PropertyLine): void {
  const source = line.keySource;
  if (part.startsWith(OPTIONS)) {
    applyOption(reading, definition, part.slice(OPTIONS.length).replace(/^\./, ''), line);
    return;
  }
  if (part.startsWith('(')) {
    applySetting(reading, definition, part, line);
    return;
  }
  const name = part.endsWith(REF) ? part.slice(0, -REF.length) : part;
  const value = readValue(line, part.endsWith(REF));
  if (/^\$\d+$/.test(name)) {
    definition.constructorArgumentValues.push({ index: Number(name.slice(1)), value, source });
  } else if (name.startsWith('$')) {
    const hint = 'A constructor argument is $0, $1 and so on.';
    reading.problems.add({
      code: 'bad-argument',
      message: `'${name}' of '${line.key}' is not an index.`,
      source,
      hint,
    });
  } else if (positionOfProperty(definition.propertyValues, name) !== -1) {
    const message = `'${line.key}' sets a property that another line sets too.`;
    reading.problems.add({ code: 'bad-property', message, source, hint: 'Keep either the value or the (ref).' });
  } else {
    definition.propertyValues.push({ name, value, source });
  }
}

/** `part` is what follows `(options)`: the name of an option, or `(bind)`. */
function applyOption({ problems }: Reading, definition: BeanDefinition, part: string, line: PropertyLine): void {
  const options = (definition.options ??= { values: [], prefixes: [] });
  const isReference = part.endsWith(REF);
  const name = isReference ? part.slice(0, -REF.length) : part;
  if (part === BIND && line.value.trim() !== '') options.prefixes.push(readValue(line, false));
  else if (/^[^(]/.test(name))
    options.values.push({ name, value: readValue(line, isReference), source: line.keySource });
  else {
    const hint = `Write ${OPTIONS}.name=value, or ${OPTIONS}.${BIND}=prefix to take the options from properties.`;
    problems.add({ code: 'bad-property', message: `'${line.key}' names no option.`, source: line.keySource, hint });
  }
}

/** One star makes a reference, and two stand for a star. */
function readValue({ value, valueSource: source }: PropertyLine, isReference: boolean): BeanValue {
  if (isReference) return { kind: 'reference', name: value.trim(), source };
  if (/^\*(?!\*)/.test(value)) return { kind: 'reference', name: value.slice(1).trim(), source };
  return { kind: 'text', text: value.replace(/^\*/, ''), source };
}

function applySetting(
  { host, problems }: Reading,
  definition: BeanDefinition,
  setting: string,
  line: PropertyLine,
): void {
  const value = line.value.trim();
  const setName = (field: 'beanClassName' | 'parentName' | 'scope', name: string): void => {
    definition[field] = name || undefined;
    definition.places = { ...definition.places, [field]: line.valueSource };
  };
  const isTrue = (): boolean => {
    if (value !== 'true' && value !== 'false')
      host.warn(`'${value}' counts as false here. Write true or false.`, line.valueSource);
    return value === 'true';
  };
  if (setting === '(class)') setName('beanClassName', value);
  else if (setting === '(parent)') setName('parentName', value);
  else if (setting === '(scope)') setName('scope', value);
  else if (setting === '(singleton)') setName('scope', value === '' || isTrue() ? 'singleton' : 'prototype');
  else if (setting === '(abstract)') definition.abstract = isTrue();
  else if (setting === '(lazy-init)') definition.lazyInit = isTrue();
  else {
    const hint = didYouMean(setting, SETTINGS) ?? `The settings are ${SETTINGS.join(' ')}. For the others, use XML.`;
    problems.add({
      code: 'bad-definition',
      message: `There is no setting '${setting}', as in '${line.key}'.`,
      source: line.keySource,
      hint,
    });
  }
}

import { refusal } from '../core/errors/beans-error.js';
import { quotedList } from '../core/text/words.js';
import type { PropertySource } from './property-source.js';

/** The sources of an environment, from the highest precedence to the lowest. Adding a name again moves it. */
export class PropertySources implements Iterable<PropertySource> {
  #sources: PropertySource[] = [];

  [Symbol.iterator](): Iterator<PropertySource> {
    return this.#sources.values();
  }

  get(name: string): PropertySource | undefined {
    return this.#sources.find((source) => source.name === name);
  }

  contains(name: string): boolean {
    return this.get(name) !== undefined;
  }

  addFirst(source: PropertySource): void {
    this.#insert(source, 0);
  }

  addLast(source: PropertySource): void {
    this.#insert(source, this.#sources.length);
  }

  addBefore(name: string, source: PropertySource): void {
    this.#insert(source, this.#indexOf(name));
  }

  addAfter(name: string, source: PropertySource): void {
    this.#insert(source, this.#indexOf(name) + 1);
  }

  replace(name: string, source: PropertySource): void {
    this.addAfter(name, source);
    if (source.name !== name) this.remove(name);
  }

  remove(name: string): PropertySource | undefined {
    const removed = this.get(name);
    this.#sources = this.#sources.filter((source) => source !== removed);
    return removed;
  }

  #insert(source: PropertySource, index: number): void {
    const others = (sources: PropertySource[]) => sources.filter(({ name }) => name !== source.name);
    this.#sources = [...others(this.#sources.slice(0, index)), source, ...others(this.#sources.slice(index))];
  }

  #indexOf(name: string): number {
    const names = this.#sources.map((source) => source.name);
    if (names.includes(name)) return names.indexOf(name);
    throw refusal('bad-argument', `There is no property source '${name}'.`, {
      hint: `There are ${quotedList(names)}.`,
    });
  }
}

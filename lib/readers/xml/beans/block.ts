import type { BeanDefinition } from '../../../beans/definition/bean-definition.js';
import type { ProblemList } from '../../../core/errors/problem-list.js';
import type { ProblemCode } from '../../../core/errors/problem.js';
import { folderOf, type Source } from '../../../core/places/source.js';
import { splitCommas } from '../../../core/text/words.js';
import type { ReaderHost } from '../../reader-host.js';
import type { Reading } from '../../reading.js';
import type { XmlElement } from '../document/xml-element.js';

/** What the `default-*` attributes say. */
export interface Defaults {
  readonly lazyInit: boolean;
  readonly merge: boolean;
  readonly autowire: BeanDefinition['autowire'];
  readonly autowireCandidates?: readonly string[];
  readonly initMethod?: string;
  readonly destroyMethod?: string;
}

const NO_DEFAULTS: Defaults = { lazyInit: false, merge: false, autowire: 'no' };

/** One `<beans>` element while it is read. Its defaults reach the blocks nested in it, but no imported file. */
export class Block {
  readonly host: ReaderHost;
  readonly problems: ProblemList;
  readonly defaults: Defaults;
  readonly folder: string;
  /** The names that its beans have taken, with their places. */
  readonly usedNames = new Map<string, Source>();

  constructor(
    readonly reading: Reading,
    element: XmlElement,
    outer?: Block,
  ) {
    this.host = reading.host;
    this.problems = reading.problems;
    this.folder = folderOf(element.source);
    const inherited = outer?.defaults ?? NO_DEFAULTS;
    const candidates = element.getAttributeNode('default-autowire-candidates')?.value;
    this.defaults = {
      lazyInit: flag(element.getAttribute('default-lazy-init')) ?? inherited.lazyInit,
      merge: flag(element.getAttribute('default-merge')) ?? inherited.merge,
      autowire: autowireMode(element.getAttribute('default-autowire')) ?? inherited.autowire,
      autowireCandidates: candidates === undefined ? inherited.autowireCandidates : splitCommas(candidates),
      initMethod: element.getAttributeNode('default-init-method')?.value.trim() ?? inherited.initMethod,
      destroyMethod: element.getAttributeNode('default-destroy-method')?.value.trim() ?? inherited.destroyMethod,
    };
  }

  report(code: ProblemCode, message: string, at: { readonly source: Source }, hint?: string): void {
    this.problems.add({ code, message, source: at.source, hint });
  }
}

/** Nothing, where the attribute is absent or says `default`. */
export function flag(value: string): boolean | undefined {
  return value === '' || value === 'default' ? undefined : value === 'true';
}

export function autowireMode(value: string): BeanDefinition['autowire'] | undefined {
  return value === '' || value === 'default' ? undefined : (value as BeanDefinition['autowire']);
}

// These packages are needed synchronously, but only on some paths. A `require` in a function
// loads each at its first use, in a way that an application's bundler can still follow.
import type * as Acorn from 'acorn';
import type * as DotProperties from 'dot-properties';
import type * as Levenshtein from 'fastest-levenshtein';
import type * as PropertiesReader from 'properties-reader';

export = {
  acorn: () => require('acorn') as typeof Acorn,
  dotProperties: () => require('dot-properties') as typeof DotProperties,
  levenshtein: () => require('fastest-levenshtein') as typeof Levenshtein,
  propertiesReader: () => require('properties-reader') as typeof PropertiesReader,
};

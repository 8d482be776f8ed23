// As lazy-packages.cts, for a package that a bundle may do without.
import type * as Yaml from 'yaml';

export = () => require('yaml') as typeof Yaml;

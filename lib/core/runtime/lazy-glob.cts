// As lazy-packages.cts, for a package that a bundle may do without.
import type * as Tinyglobby from 'tinyglobby';

export = () => require('tinyglobby') as typeof Tinyglobby;

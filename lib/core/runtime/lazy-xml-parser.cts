// As lazy-packages.cts, for a package that a bundle may do without.
import type * as FastXmlParser from 'fast-xml-parser';

export = () => require('fast-xml-parser') as typeof FastXmlParser;

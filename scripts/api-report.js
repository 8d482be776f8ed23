// Usage: node scripts/api-report.js [--check]
// Writes the declarations of every export to one file, or fails if that file is out of date. It reads the build.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const ENTRY = path.resolve('dist/types/all-exports.d.ts');
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

// As namespaces of one module, since a report for each subpath would repeat all that it uses of the others.
const lines = Object.entries(exports).flatMap(([subpath, { types: byFormat }]) => {
  const types = byFormat?.default;
  if (!types) return [];
  const [name, module] = [subpath.slice(2), `'${types.replace('/dist/types', '').replace('.d.ts', '.js')}'`];
  return name === '' ? `export * from ${module};` : `import * as ${name} from ${module};\nexport { ${name} };`;
});
writeFileSync(ENTRY, lines.join('\n'));

const silent = { default: { logLevel: 'none' } };
const config = ExtractorConfig.prepare({
  packageJsonFullPath: path.resolve('package.json'),
  configObject: {
    projectFolder: process.cwd(),
    mainEntryPointFilePath: ENTRY,
    newlineKind: 'lf',
    compiler: {
      overrideTsconfig: {
        compilerOptions: { module: 'nodenext', lib: ['es2023', 'esnext.disposable'], types: ['node'], strict: true },
        files: [ENTRY],
      },
    },
    apiReport: {
      enabled: true,
      reportFolder: '<projectFolder>/api',
      reportTempFolder: '<projectFolder>/node_modules/.cache/api',
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
  },
});
const isCheck = process.argv.includes('--check');
const { apiReportChanged, errorCount } = Extractor.invoke(config, {
  localBuild: !isCheck,
  printApiReportDiff: isCheck,
});
rmSync(ENTRY);
if (isCheck && apiReportChanged) console.error('The public API has changed. If that is meant, run: npm run api');
if (errorCount > 0 || (isCheck && apiReportChanged)) process.exitCode = 1;

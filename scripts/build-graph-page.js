import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
// Dagre's own bundle has graphlib inside it, where esbuild cannot see it.
const PREBUNDLED = ['node_modules/@dagrejs/graphlib'];

/** Writes the template that `renderHtml` fills: one file, with its script and style inside. */
export async function buildGraphPage(outFile) {
  const [script, style] = await Promise.all([bundle('graph-page/main.ts'), bundle('graph-page/styles/page.css')]);
  const policy = [
    "default-src 'none'",
    `script-src '${hashOf(script.text)}'`,
    `style-src '${hashOf(style.text)}'`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}" />`,
    style: `<style>${style.text}</style>`,
    script: `<script>${script.text}</script>`,
    licences: `<!--\n${embeddable(await licencesOf(script.inputs), /--!?>/)}\n-->`,
  };
  const shell = await readFile(path.join(ROOT, 'graph-page/page.html'), 'utf8');
  await mkdir(path.dirname(outFile), { recursive: true });
  await writeFile(
    outFile,
    shell.replace(/<!-- (policy|style|script|licences) -->/g, (_, name) => parts[name]),
  );
}

async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  return { text: embeddable(outputFiles[0].text, /<!--|<\/(script|style)/i), inputs: Object.keys(metafile.inputs) };
}

/** The bundled packages are not installed with beanwire, so their licences travel in the page. */
async function licencesOf(inputs) {
  const bundled = inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set([...bundled, ...PREBUNDLED])].sort().map(async (folder) => {
    const read = (file) => readFile(path.resolve(ROOT, folder, file), 'utf8');
    const { name, version } = JSON.parse(await read('package.json'));
    return `${name} ${version}\n\n${(await read('LICENSE')).trim()}`;
  });
  return ['This page includes the following packages.', ...(await Promise.all(notices))].join('\n\n\n');
}

function embeddable(text, forbidden) {
  const found = forbidden.exec(text);
  if (found) throw new Error(`"${found[0]}" would break the markup of the graph page.`);
  return text;
}

function hashOf(text) {
  return `sha256-${createHash('sha256').update(text).digest('base64')}`;
}

// Bundles the page into a C++ file, and collects the licences of the packages that end up in it.
//
//   node bundle.mjs PAGE.cpp NOTICES.txt DEPFILE
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));
const manualPath = resolve(folder, '../docs/functions.md');
const htmlPath = join(folder, 'page/index.html');

/** What the manual's tables say of each function, so that the page need not say it a second time. */
function functionManual() {
  const rows = readFileSync(manualPath, 'utf8').matchAll(/^\| (?:\*\*\+\*\* )?\$(\w+)(\(.*?\)) \| (.*?) \| /gm);
  const plain = (markdown = '') => markdown.replace(/\[([^\]]*)\]\([^)]*\)/g, '$1').replaceAll('\\|', '|');
  return Object.fromEntries(
    [...rows].map(([, name, parameters = '', result]) => [
      name,
      { parameters: parameters.replaceAll('*', ''), result: plain(result) },
    ]),
  );
}

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 */
function definition(name, bytes) {
  const escaped = Buffer.from(bytes)
    .toString('latin1')
    .replace(/[^ -~]|["\\?]/g, (byte) => '\\' + byte.charCodeAt(0).toString(8).padStart(3, '0'));
  return `const std::string_view jsonata::playground::${name}{"${escaped}", ${bytes.length}};\n`;
}

/** @param {string} path The folder of a package. */
function notice(path) {
  const { name, version } = JSON.parse(readFileSync(join(folder, path, 'package.json'), 'utf8'));
  const licence = readdirSync(join(folder, path)).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file`);
  const text = readFileSync(join(folder, path, licence), 'utf8').trim();
  return `======== The page of jsonata-playground holds code from ${name} ${version} ========\n\n${text}\n`;
}

const [sourcePath, noticesPath, depfilePath] = process.argv.slice(2);
if (!sourcePath || !noticesPath || !depfilePath) throw new Error('usage: bundle.mjs PAGE.cpp NOTICES.txt DEPFILE');

const { outputFiles, metafile } = await build({
  absWorkingDir: folder,
  entryPoints: ['page/main.ts', 'page/page.css'],
  loader: { '.jsonata': 'text', '.txt': 'text' },
  define: { FUNCTION_MANUAL: JSON.stringify(functionManual()) },
  bundle: true,
  minify: true,
  target: 'es2022',
  outdir: 'unwritten',
  write: false,
  metafile: true,
});

/** @param {string} extension */
function output(extension) {
  const file = outputFiles.find(({ path }) => path.endsWith(extension));
  if (!file) throw new Error(`esbuild made no ${extension} file`);
  return file.contents;
}

writeFileSync(
  sourcePath,
  '#include "server/page.hpp"\n' +
    definition('page_html', readFileSync(htmlPath)) +
    definition('page_script', output('.js')) +
    definition('page_style', output('.css')),
);

const inputs = Object.keys(metafile.inputs);
const packages = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
writeFileSync(noticesPath, [...packages].sort().map(notice).join('\n\n'));

const sources = [...inputs.filter((path) => path.startsWith('page/')), 'package-lock.json', manualPath, htmlPath];
const quoted = sources.map((path) => resolve(folder, path).replace(/[ #]/g, '\\$&').replaceAll('$', '$$$$'));
writeFileSync(depfilePath, `${sourcePath}: ${quoted.join(' ')}\n`);

// node scripts/check-imports.js [folder]    holds the imports of this project, or of that folder, to the rules below
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix, sep } from 'node:path';
import { parseSync, Visitor } from 'vite';
import { root, stop } from './setup/run.js';

/**
 * Each layer may import those that it lists, and all that they may. A file belongs to the innermost layer
 * around it. `electron` and `node` stand for their modules; any other package is open to all.
 * @type {Record<string, string[]>}
 */
const LAYERS = {
  app: ['app/provider', 'main/bridge', 'main/sandbox', 'electron'],
  'app/extension': ['app/provider', 'app/icons'],
  'app/icons': [],
  'app/provider': ['shared'],
  'main/bridge': ['main/wallet'],
  'main/wallet': ['main/signing'],
  'main/signing': ['main/review'],
  'main/review': ['main/chain.ts', 'main/relay', 'main/vault'],
  'main/chain.ts': ['main/tokens', 'main/store'],
  'main/tokens': ['main/postchain'],
  'main/relay': ['main/postchain'],
  'main/vault': ['main/postchain'],
  'main/store': ['main/postchain'],
  'main/sandbox': ['main/postchain'],
  'main/postchain': ['main/async', 'main/io'],
  'main/async': ['main'],
  'main/io': ['main'],
  main: ['shared', 'node'],
  renderer: ['shared'],
  shared: [],
};

/** The folders and files directly inside each of these may not import one another in a circle. */
const CIRCLE_FREE = ['main/wallet', 'renderer'];

/** @typedef {{ file: string, line: number, target: string }} Import */

const project = process.argv[2] ?? root;
const imports = sourceFiles().flatMap(importsOf);
const problems = [...imports.flatMap(layerProblem), ...CIRCLE_FREE.flatMap(circleProblems)];
if (problems.length > 0) stop(`${problems.join('\n\n')}\n\nThe rules are in scripts/check-imports.js.`);

function sourceFiles() {
  return readdirSync(project)
    .filter((name) => Object.hasOwn(LAYERS, name))
    .flatMap((folder) =>
      readdirSync(join(project, folder), { recursive: true, encoding: 'utf8' }).map((path) =>
        posix.join(folder, ...path.split(sep)),
      ),
    )
    .filter((file) => /\.[cm]?[jt]sx?$/.test(file))
    .sort();
}

/**
 * Type imports, re-exports and `import()` all count.
 * @param {string} file
 */
function importsOf(file) {
  const text = readFileSync(join(project, file), 'utf8');
  /** @type {Import[]} */
  const found = [];
  /** @param {{ source: import('vite').ESTree.Expression | null }} node */
  const note = ({ source }) => {
    if (source?.type !== 'Literal' || typeof source.value !== 'string') return;
    const target = source.value.startsWith('.') ? `./${posix.join(file, '..', source.value)}` : source.value;
    found.push({ file: `./${file}`, line: text.slice(0, source.start).split('\n').length, target });
  };
  new Visitor({
    ImportDeclaration: note,
    ImportExpression: note,
    TSImportType: note,
    ExportNamedDeclaration: note,
    ExportAllDeclaration: note,
  }).visit(parseSync(file, text).program);
  return found;
}

/** @param {Import} each */
function layerProblem(each) {
  const [from, to] = [layerOf(each.file), layerOf(each.target)];
  if (from === null || to === null || mayImport(from, to)) return [];
  return `${from} may not import ${to}:\n${describe(each)}`;
}

/**
 * Null for a package that is open to all.
 * @param {string} path
 */
function layerOf(path) {
  if (isBuiltin(path) || path.startsWith('node:')) return 'node';
  if (/^electron(\/|$)/.test(path)) return 'electron';
  if (!path.startsWith('./')) return null;
  const around = Object.keys(LAYERS).filter((layer) => `${path}/`.startsWith(`./${layer}/`));
  return around.sort().at(-1) ?? 'a file outside the layers';
}

/**
 * @param {string} from
 * @param {string} to
 * @returns {boolean}
 */
function mayImport(from, to) {
  return from === to || (LAYERS[from] ?? []).some((lower) => mayImport(lower, to));
}

/**
 * The shortest circle through each child that is in one.
 * @param {string} folder
 */
function circleProblems(folder) {
  const prefix = `./${folder}/`;
  /** @param {string} path */
  const childOf = (path) => path.slice(prefix.length).replace(/\/.*/, '');
  const between = imports
    .filter(({ file, target }) => file.startsWith(prefix) && target.startsWith(prefix))
    .map((each) => ({ ...each, from: childOf(each.file), to: childOf(each.target) }))
    .filter(({ from, to }) => from !== to);

  /** @type {Map<string, string>} */
  const circles = new Map();
  for (const child of new Set(between.map(({ from }) => from))) {
    const circle = shortestCircle(between, child);
    if (!circle) continue;
    const links = circle.flatMap((each, i) =>
      between.filter(({ from, to }) => from === each && to === circle[i + 1]),
    );
    const members = circle.slice(1).sort().join();
    const problem = [`A circle in ${folder}: ${circle.join(' → ')}`, ...links.map(describe)].join('\n');
    if (!circles.has(members)) circles.set(members, problem);
  }
  return [...circles.values()];
}

/**
 * It begins and ends with `start`.
 * @param {{ from: string, to: string }[]} between
 * @param {string} start
 */
function shortestCircle(between, start) {
  // A Map's loop also visits what is added to it, which makes this a breadth-first search.
  const paths = new Map([[start, [start]]]);
  for (const [last, path] of paths) {
    for (const { to } of between.filter(({ from }) => from === last)) {
      if (to === start) return [...path, to];
      if (!paths.has(to)) paths.set(to, [...path, to]);
    }
  }
  return null;
}

/** @param {Import} each */
function describe({ file, line, target }) {
  return `  ${file}:${line} imports ${target}`;
}

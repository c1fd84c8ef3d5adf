import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { thirdPartyNotices } from './notices.js';
import { findElectron } from './setup/electron.js';
import { root, say, stop, succeeds } from './setup/run.js';

const DIST = join(root, 'dist');
const STAMP = join(DIST, '.built');
export const NOTICES = join(DIST, 'THIRD-PARTY-NOTICES.txt');
const SOURCES = ['app', 'main', 'renderer', 'shared', 'docs/guide', 'docs/reference'];

/** The programs that run on Node, by their name in `dist/node`. */
const NODE_ENTRIES = {
  commands: 'app/cli/commands.ts',
  cli: 'app/cli/index.ts',
  'sandbox-process': 'app/sandbox-process.ts',
  'store-worker': 'main/store/worker.ts',
  'workbook-worker': 'main/wallet/sheets/workbook-worker.ts',
  relay: 'main/relay/index.ts',
  sandbox: 'app/sandbox-library/index.ts',
  'sandbox-library-process': 'app/sandbox-library/process.ts',
};

/** The desktop app, which is CommonJS for the sake of its code cache. */
const APP_ENTRIES = {
  main: 'app/entry.ts',
  'store-thread': 'app/store-thread.ts',
  'make-code-cache': 'app/make-code-cache.ts',
};

/** Node takes long over each further file. Each of these takes its imports with it, unless one above has them. */
const CHUNKS = [
  { name: 'shared-errors', test: /[\\/]shared[\\/]errors\.ts$/ },
  { name: 'basics', test: /[\\/]shared[\\/](bytes|text)\.ts$/ },
  { name: 'zod', test: /[\\/]node_modules[\\/]zod[\\/]/ },
];

const SHARED = /[\\/]shared[\\/](contract[\\/])?[\w-]+\.ts$/;

/** @type {import('vite').InlineConfig} */
const common = { configFile: false, root, logLevel: 'warn', publicDir: false };

/** @returns {Promise<import('vite').InlineConfig[]>} */
export async function nodeConfigs() {
  const { runnerImport } = await import('vite');
  const { module } = await runnerImport(join(root, 'shared/contract/index.ts'), common);
  const define = { CALL_NAMES: JSON.stringify(Object.keys(module.contract)) };
  const external = ['electron', 'keytar'];
  const ssr = { noExternal: /** @type {true} */ (true), external };
  const configs = [
    {
      outDir: 'dist/node',
      rolldownOptions: {
        input: NODE_ENTRIES,
        external,
        output: {
          chunkFileNames: (/** @type {{ name: string }} */ { name }) =>
            name === 'shared-errors' ? 'errors.js' : '[name]-[hash].js',
          minifyInternalExports: false,
          codeSplitting: { groups: CHUNKS },
          comments: false,
        },
      },
    },
    // One file, with no more of zod than it uses. `LatchkeyError` stays one class for all the libraries.
    {
      outDir: 'dist/node',
      emptyOutDir: false,
      rolldownOptions: {
        input: { postchain: 'main/postchain/index.ts' },
        external: [/\/shared\/errors\.ts$/],
        makeAbsoluteExternalsRelative: false,
        output: {
          paths: (/** @type {string} */ id) => (id.endsWith('errors.ts') ? './errors.js' : id),
          comments: false,
        },
      },
    },
    {
      outDir: 'dist/node',
      emptyOutDir: false,
      rolldownOptions: {
        input: APP_ENTRIES,
        external,
        output: {
          format: /** @type {'cjs'} */ ('cjs'),
          entryFileNames: '[name].cjs',
          // V8 checks only the length of a cache's source, so the name must change with the rest.
          chunkFileNames: '[name]-[hash].cjs',
          dynamicImportInCjs: false,
          comments: false,
        },
      },
    },
    // A sandboxed preload must be one CommonJS file.
    {
      outDir: 'dist/preload',
      rolldownOptions: {
        input: 'app/preload.ts',
        external,
        output: { format: /** @type {'cjs'} */ ('cjs'), entryFileNames: 'preload.cjs' },
      },
    },
  ];
  return configs.map((build) => ({
    ...common,
    define,
    ssr,
    build: { ...build, ssr: true, target: 'node20' },
  }));
}

/**
 * Has V8 compile the page's first file whole, on another thread, while main is still loading. The hint counts only
 * on the first line, and Vite puts code of its own above a banner.
 * @type {import('vite').Plugin}
 */
const eagerCompiling = {
  name: 'eager-compiling',
  generateBundle: {
    order: 'post',
    handler(_options, bundle) {
      for (const file of Object.values(bundle))
        if (file.type === 'chunk' && file.isEntry) file.code = `//# allFunctionsCalledOnLoad\n${file.code}`;
    },
  },
};

/**
 * React Aria says a few things to screen readers, in 34 languages. The rest of the page is in English, so these are too.
 * @type {import('vite').Plugin}
 */
const englishOnly = {
  name: 'english-only',
  enforce: 'pre',
  load: {
    filter: { id: /react-aria.*[\\/]intl[\\/].*(?<!en-US)\.mjs$/ },
    handler: () => "export { default } from './en-US.mjs';",
  },
};

/** @returns {Promise<import('vite').InlineConfig>} */
export async function rendererConfig() {
  const { default: react } = await import('@vitejs/plugin-react');
  return {
    ...common,
    root: join(root, 'renderer'),
    plugins: [react(), englishOnly, eagerCompiling],
    build: {
      outDir: join(DIST, 'renderer'),
      emptyOutDir: true,
      target: 'chrome146',
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      cssCodeSplit: false,
      modulePreload: { polyfill: false },
      rolldownOptions: {
        // Making a schema changes nothing else, so a file of them is left out until one is used.
        treeshake: { moduleSideEffects: [{ test: SHARED, sideEffects: false }] },
      },
    },
  };
}

/**
 * Help is built apart, so that the wallet's page has no file to share with it.
 * @param {import('vite').InlineConfig} page
 * @returns {import('vite').InlineConfig}
 */
function helpConfig(page) {
  const build = { ...page.build, outDir: join(DIST, 'renderer', 'help') };
  return { ...page, root: join(root, 'renderer', 'help'), base: '/help/', build };
}

/**
 * One file that imports nothing, so that it loads in a page as it does on Node.
 * @type {import('vite').InlineConfig}
 */
const providerConfig = {
  ...common,
  build: {
    outDir: 'dist/provider',
    lib: { entry: 'app/provider/index.ts', formats: ['es'], fileName: 'provider' },
    target: 'es2022',
    minify: false,
  },
};

/**
 * A browser loads each of the extension's scripts as one classic file. They are left readable, for whoever installs them.
 * @type {import('vite').InlineConfig[]}
 */
const extensionConfigs = ['page', 'content', 'worker', 'popup'].map((name) => ({
  ...common,
  build: {
    outDir: 'dist/extension',
    emptyOutDir: false,
    lib: { entry: `app/extension/${name}.ts`, name, formats: ['iife'], fileName: () => `${name}.js` },
    target: 'chrome120',
    minify: false,
  },
}));

function completeExtension() {
  const read = (/** @type {string} */ file) => JSON.parse(readFileSync(join(root, file), 'utf8'));
  // A browser takes only numbers as a version.
  const [version] = read('package.json').version.split('-');
  const manifest = { ...read('app/extension/manifest.json'), version };
  writeFileSync(join(DIST, 'extension', 'manifest.json'), JSON.stringify(manifest, null, 2));
  for (const file of [
    'app/extension/popup.html',
    'app/extension/popup.css',
    'app/icons/icon.png',
    'renderer/ui/tokens.css',
  ])
    copyFileSync(join(root, file), join(DIST, 'extension', basename(file)));
}

/** The app runs without one too, and npm builds before Electron is there. */
function makeCodeCache() {
  const electron = findElectron();
  if (!electron) return;
  const args = [join(DIST, 'node', 'make-code-cache.cjs'), '--no-sandbox', '--ozone-platform=headless'];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  if (!succeeds(electron.path, args, { env, stdio: 'ignore', timeout: 60_000 }))
    say('Electron made no code cache, so the app will start more slowly');
}

export async function buildAll() {
  say('Building');
  // Vite settles this at its first use, and importing the contract would settle it for development.
  process.env.NODE_ENV = 'production';
  rmSync(DIST, { recursive: true, force: true });
  const { build } = await import('vite');
  const shipped = [join(root, 'node_modules', 'keytar')];
  /** @type {import('vite').Plugin} */
  const census = {
    name: 'census',
    buildEnd() {
      shipped.push(...this.getModuleIds());
    },
  };
  const page = await rendererConfig();
  for (const config of [
    ...(await nodeConfigs()),
    providerConfig,
    ...extensionConfigs,
    page,
    helpConfig(page),
  ]) {
    await build({ ...config, plugins: [config.plugins, census] });
  }
  makeCodeCache();
  completeExtension();
  writeFileSync(NOTICES, thirdPartyNotices(shipped));
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  if (!succeeds(process.execPath, [tsc, '-p', 'tsconfig.types.json'])) stop('The types do not build.');
  writeFileSync(STAMP, '');
}

export async function buildIfStale() {
  const builtAt = existsSync(STAMP) ? statSync(STAMP).mtimeMs : 0;
  const sources = SOURCES.flatMap((folder) =>
    ['', ...readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })].map((file) =>
      join(folder, file),
    ),
  );
  const inputs = [...sources, 'README.md', 'SECURITY.md', 'package-lock.json', 'scripts/bundle.js'];
  if (inputs.some((file) => statSync(join(root, file)).mtimeMs > builtAt)) await buildAll();
  else if (!existsSync(join(DIST, 'node', 'main.cjs.cache'))) makeCodeCache();
}

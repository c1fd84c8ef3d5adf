import { resolve } from 'node:path';
import * as z from 'zod';
import { type Gtv, type GtvDict, isDict, setEntry } from '../../postchain/gtv/value.ts';
import { describeMismatch } from '../../postchain/mismatch.ts';
import { ABORT_EARLY, anyGtv, dict } from '../../postchain/shapes.ts';
import type { ChainDefinition, ChainIdentity } from '../chain/definition.ts';
import { DappError } from '../dapp/errors.ts';
import { APPS } from './apps.ts';
import { attribute, childrenOf, type Element, readXml } from './elements.ts';
import { entriesOf, toValue, valueIn } from './gtvml.ts';

const open = <Shape extends z.ZodRawShape>(shape: Shape) => z.object(shape).catchall(anyGtv);
const supportedSettings = open({
  features: open({ merkle_hash_version: z.literal([1, 2]).default(1) }).optional(),
  gtx: open({
    modules: z.array(z.string()).default([]),
    max_transaction_size: z.int().positive().optional(),
    rell: open({ modules: z.tuple([z.string()]), moduleArgs: z.record(z.string(), dict).default({}) }),
  }),
});

/** What one `<config>` makes of a chain: the dapp that it names, under that dapp's defaults and its own entries. */
export function configured(config: Element, identity: ChainIdentity, folder: string): ChainDefinition {
  const parts = childrenOf(config, 'app', 'gtv').map((part) =>
    part.name === 'app' ? fromApp(part) : fromGtv(part, folder),
  );
  if (parts.length === 0) config.refuse('needs an <app module="…"> or a <gtv src="…">');
  const parsed = supportedSettings.safeParse(parts.reduce(merged), ABORT_EARLY);
  if (!parsed.success) return config.refuse(`is no configuration: ${describeMismatch(parsed.error)}`);
  // The node adds its own signer, so a saved configuration hashes as it did when it was first written.
  const { signers, gtx, ...rest } = parsed.data;

  const [entry] = gtx.rell.modules;
  const names = [...APPS.keys()].map((name) => `"${name}"`).join(', ');
  const app =
    APPS.get(entry)?.(identity) ??
    config.refuse(`names the module "${entry}", but the sandbox has only ${names}`);
  const moduleArgs = { ...app.configuration.gtx.rell.moduleArgs };
  for (const [written, args] of Object.entries<GtvDict>(gtx.rell.moduleArgs)) {
    // A library that is copied into an entry module's folder has that module's name before its own.
    const name = written.startsWith(`${entry}.`) ? written.slice(entry.length + 1) : written;
    if (!app.modules.some((module) => module.name === name && module.readArguments)) {
      config.refuse(`has arguments for "${written}", but "${entry}" has no such module that takes any`);
    }
    const defaults = moduleArgs[name];
    moduleArgs[name] = { ...(isDict(defaults) ? defaults : {}), ...args };
  }
  try {
    for (const module of app.modules) module.readArguments?.({ modules: app.modules, moduleArgs });
  } catch (error) {
    if (!(error instanceof DappError)) throw error;
    config.refuse(`does not fit its module. ${error.message}`);
  }

  const modules = [...new Set([...app.configuration.gtx.modules, ...gtx.modules])];
  const rell = { ...gtx.rell, moduleArgs };
  return { ...app, configuration: { ...app.configuration, ...rest, gtx: { ...gtx, modules, rell } } };
}

function fromApp(app: Element): Gtv {
  const each = childrenOf(app, 'args').map((args) =>
    under(attribute(args, 'module'), entriesOf(args, 'arg')),
  );
  return { gtx: { rell: { modules: [attribute(app, 'module')], moduleArgs: each.reduce(merged, {}) } } };
}

/** A value from a file or from within the element, put at its `path` of the configuration. */
function fromGtv(gtv: Element, folder: string): Gtv {
  const { src, path = '' } = gtv.attributes;
  const value = src === undefined ? valueIn(gtv) : toValue(readXml(resolve(folder, src)));
  return path
    .split('/')
    .filter(Boolean)
    .reduceRight<Gtv>((inner, key) => under(key, inner), value);
}

function under(key: string, value: Gtv): GtvDict {
  const dict: GtvDict = {};
  setEntry(dict, key, value);
  return dict;
}

/** Dicts are merged, and anything else is replaced. */
function merged(earlier: Gtv, later: Gtv): Gtv {
  if (!isDict(earlier) || !isDict(later)) return later;
  const result = { ...earlier };
  for (const [key, value] of Object.entries(later)) {
    setEntry(result, key, Object.hasOwn(earlier, key) ? merged(earlier[key] ?? null, value) : value);
  }
  return result;
}

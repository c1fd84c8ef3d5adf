import { randomBytes } from 'node:crypto';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { MAX_RELAYS } from '../../../main/relay/relay-set.ts';
import { initRelays, PORTS_PER_RELAY, SET_FILE } from '../../../main/relay/server/folders.ts';
import { Quotas } from '../../../main/relay/server/state.ts';
import { visible } from '../../../shared/text.ts';
import { flag, list, text } from '../options.ts';
import { jsonText, print } from '../output.ts';
import { UsageError } from '../usage.ts';
import { onlyOne } from './arguments.ts';

const DEFAULT_PORT = '26656';
const MAX_PORT = 65_535;
const MAX_NAME = 60;
const HOST = /^([a-z0-9]([a-z0-9.-]*[a-z0-9])?|\[[0-9a-f:]+\])$/;

export async function init(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      relays: text,
      host: list,
      name: text,
      port: { ...text, default: DEFAULT_PORT },
      quota: { ...list, default: [] },
      json: flag,
    },
  });
  const folder = onlyOne('folder', positionals);
  if (values.host && values.relays) throw new UsageError('Give --relays or --host, not both.');
  const hosts = values.host
    ? toHosts(values.host)
    : Array.from({ length: toNumber('--relays', values.relays ?? '1', MAX_RELAYS) }, () => null);
  const port = toNumber('--port', values.port, MAX_PORT + 1 - PORTS_PER_RELAY * hosts.length);
  const name = values.name?.trim() ?? (basename(resolve(folder)).slice(0, MAX_NAME).trim() || 'Relays');
  if (name === '' || name.length > MAX_NAME)
    throw new UsageError(`--name takes 1 to ${MAX_NAME} characters.`);

  const set = initRelays(folder, { name, hosts, port, quotas: toQuotas(values.quota) }, randomBytes);
  if (values.json) {
    const relays = set.relays.map(({ name, url }) => ({ name, url, folder: join(folder, name) }));
    return print(`${jsonText({ setFile: join(folder, SET_FILE), relays })}\n`);
  }
  const spare = Math.floor((hosts.length - 1) / 3);
  const lines = [
    ...set.relays.map((relay) => `${join(folder, relay.name)}  ${relay.url}`),
    '',
    spare > 0 ? `The set commits with up to ${spare} down.` : 'The set stops if any relay is down.',
    values.host
      ? 'Move each folder to its host, and run "latchkey relay start" on it there.'
      : `Run it with "latchkey relay start ${folder}".`,
    `Wallets import ${join(folder, SET_FILE)}.`,
  ];
  await print(`${lines.join('\n')}\n`);
}

function toNumber(option: string, digits: string, most: number): number {
  if (/^\d+$/.test(digits) && Number(digits) >= 1 && Number(digits) <= most) return Number(digits);
  throw new UsageError(`${option} takes a number from 1 to ${most}.`);
}

function toHosts(given: string[]): string[] {
  const hosts = given.flatMap((each) => each.split(',')).map((host) => host.trim().toLowerCase());
  const odd = hosts.find((host) => !HOST.test(host));
  if (odd !== undefined) {
    throw new UsageError(
      `"${visible(odd)}" is no host. Write it like relay.example, with no scheme and no port.`,
    );
  }
  if (new Set(hosts).size < hosts.length || hosts.length > MAX_RELAYS) {
    throw new UsageError(`Name each host once, and at most ${MAX_RELAYS}.`);
  }
  return hosts;
}

function toQuotas(given: string[]): Quotas {
  const entries = given.map((each) => [each.split('=')[0], Number(/^\w+=(\d+)$/.exec(each)?.[1])]);
  const quotas = Quotas.safeParse(Object.fromEntries(entries)).data;
  if (quotas) return quotas;
  throw new UsageError(
    `--quota takes NAME=N, with N above 0 and one of ${Object.keys(Quotas.shape).join(', ')}.`,
  );
}

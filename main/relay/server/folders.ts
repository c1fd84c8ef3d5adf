import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { toHex } from '../../../shared/bytes.ts';
import { LatchkeyError, systemCodeOf } from '../../../shared/errors.ts';
import type { RelaySet } from '../../../shared/relays.ts';
import { ed25519PublicKey } from '../../ed25519.ts';
import { LOOPBACK } from '../../io/http-server.ts';
import { fileFormat } from '../files.ts';
import { pubKeyToAddress } from '../ids.ts';
import { formatRelaySet, parseRelaySet } from '../relay-set.ts';
import { cometConfiguration } from './configuration.ts';
import type { Quotas } from './state.ts';

export const SET_FILE = 'relay-set.json';
export const PORTS_PER_RELAY = 3;
const RELAY_FILE = 'relay.json';
const MAX_BLOCK_BYTES = 4 * 2 ** 20;

const Port = z.int().min(1).max(65_535);
const relayFile = fileFormat(
  'latchkey-relay',
  'relay configuration',
  z.object({ name: z.string(), applicationPort: Port }),
);

export interface RelayFolder {
  path: string;
  name: string;
  applicationPort: number;
}

export interface RelaySetLayout {
  name: string;
  /** One for each relay. Null stands for this computer. */
  hosts: (string | null)[];
  /** The first relay's ports are this one for its peers, the next for RPC and the next for ABCI. */
  port: number;
  quotas: Quotas;
}

class RelayFolderError extends LatchkeyError {
  override name = 'RelayFolderError';
}

/** Writes a new chain: a folder for each relay, which is CometBFT's home too, and the file that wallets import. */
export function initRelays(
  folder: string,
  layout: RelaySetLayout,
  random: (length: number) => Uint8Array,
): RelaySet {
  if (inFolder(folder, () => existsSync(folder) && readdirSync(folder).length > 0)) {
    throw new RelayFolderError(
      `${folder} is not empty. Name a new folder, so that no relay's keys are lost.`,
    );
  }
  const relays = layout.hosts.map((host, i) => {
    const port = layout.port + (host === null ? i * PORTS_PER_RELAY : 0);
    const [validator, node] = [cometKey(random(32)), cometKey(random(32))];
    const peer = `${node.address.toLowerCase()}@${host ?? LOOPBACK}:${port}`;
    const url = host === null ? `http://${LOOPBACK}:${port + 1}` : `https://${host}`;
    return { name: `relay-${i + 1}`, isLocal: host === null, port, validator, node, peer, url };
  });
  const setFile = formatRelaySet({
    name: layout.name,
    chainId: `mx-relays-${toHex(random(8))}`,
    relays: relays.map(({ name, url, validator }) => ({ name, url, key: validator.hex, power: 1 })),
  });
  const set = parseRelaySet(setFile);
  const genesis = {
    genesis_time: new Date().toISOString(),
    chain_id: set.chainId,
    initial_height: '1',
    consensus_params: {
      block: { max_bytes: String(MAX_BLOCK_BYTES), max_gas: '-1' },
      evidence: { max_age_num_blocks: '100000', max_age_duration: '172800000000000', max_bytes: '1048576' },
      validator: { pub_key_types: ['ed25519'] },
    },
    validators: relays.map(({ name, validator: { address, pub_key } }) => ({
      address,
      pub_key,
      power: '1',
      name,
    })),
    app_state: { quotas: layout.quotas },
  };

  const write = (path: string, content: string | object, mode = 0o600) =>
    inFolder(folder, () => {
      mkdirSync(dirname(join(folder, path)), { recursive: true, mode: 0o700 });
      const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
      writeFileSync(join(folder, path), text, { mode, flag: 'wx' });
    });
  for (const { name, isLocal, port, validator, node, peer } of relays) {
    const peers = relays.map((other) => other.peer).filter((other) => other !== peer);
    const { address, pub_key, priv_key } = validator;
    write(`${name}/${RELAY_FILE}`, relayFile.format({ name, applicationPort: port + 2 }));
    write(
      `${name}/config/config.toml`,
      cometConfiguration({ name, p2pPort: port, rpcPort: port + 1, peers, isLocal }),
    );
    write(`${name}/config/genesis.json`, genesis);
    write(`${name}/config/node_key.json`, { priv_key: node.priv_key });
    write(`${name}/config/priv_validator_key.json`, { address, pub_key, priv_key });
    write(`${name}/data/priv_validator_state.json`, { height: '0', round: 0, step: 0 });
  }
  write(SET_FILE, setFile, 0o644);
  return set;
}

/** The relay that the folder is, or those that it holds. */
export function relaysIn(folder: string): RelayFolder[] {
  const isRelay = (path: string) => existsSync(join(path, RELAY_FILE));
  const inside = () => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);
  const paths = isRelay(folder) ? [folder] : inFolder(folder, inside).filter(isRelay);
  if (paths.length === 0) {
    throw new RelayFolderError(`There is no relay in ${folder}. Make one with "latchkey relay init".`);
  }
  const read = (path: string) => inFolder(path, () => readFileSync(join(path, RELAY_FILE)));
  return paths.map((path) => ({ path, ...relayFile.parse(read(path)) }));
}

export function databaseOf({ path }: RelayFolder): string {
  return join(path, 'data', 'records.db');
}

function cometKey(seed: Uint8Array) {
  const key = ed25519PublicKey(seed);
  return {
    hex: toHex(key),
    address: pubKeyToAddress(key),
    pub_key: { type: 'tendermint/PubKeyEd25519', value: Buffer.from(key).toString('base64') },
    priv_key: { type: 'tendermint/PrivKeyEd25519', value: Buffer.concat([seed, key]).toString('base64') },
  };
}

function inFolder<Result>(folder: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    const code = systemCodeOf(cause);
    throw new RelayFolderError(`${folder} cannot be used as a folder for relays (${code}).`, { cause });
  }
}

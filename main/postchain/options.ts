import { fromTypedHex } from '../../shared/bytes.ts';
import { ChainRid } from '../../shared/ids.ts';
import { InvalidSettingError } from './errors.ts';
import { Connection } from './nodes/connection.ts';
import { discoverNodes, findDirectory } from './nodes/discovery.ts';
import { DiscoveredPool, fixedPool, type NodeUrls, type Pool, warnOfPlainHttp } from './nodes/pool.ts';
import { type SettingsInput, toSettings } from './settings.ts';
import type { Shape } from './shapes.ts';

/** A RID as bytes, or as hex in any of the usual spellings. */
export type RidInput = string | Uint8Array;

/** Takes `nodeUrls` or `directoryNodeUrls`. Given both, it uses `nodeUrls`. */
export interface NetworkOptions extends SettingsInput {
  /** Nodes that run the chain. */
  nodeUrls?: NodeUrls | undefined;
  /** System nodes, whose directory chain says which nodes run the chain. */
  directoryNodeUrls?: NodeUrls | undefined;
  /** The directory chain that those system nodes must have. */
  directoryRid?: RidInput | undefined;
  /** The system nodes must agree on which nodes run the chain. Otherwise one of them chooses who votes. */
  nodesByMajority?: boolean | undefined;
}

export interface Cancellable {
  signal?: AbortSignal | undefined;
}

export function toRid<Rid>(kind: Shape<Rid>, input: RidInput): Rid {
  const parsed = kind.safeParse(typeof input === 'string' ? fromTypedHex(input) : input);
  if (parsed.success) return parsed.data;
  throw new InvalidSettingError(
    'A RID has 32 bytes, which is 64 hex digits. Check that all of it was copied.',
  );
}

/** The nodes that the options name outright. */
export function givenPool(options: NetworkOptions): Pool {
  const urls = options.nodeUrls ?? options.directoryNodeUrls;
  if (!urls) throw new InvalidSettingError('Say where the chain is: give nodeUrls or directoryNodeUrls.');
  return fixedPool(new Connection(toSettings(options)), urls);
}

export function pinnedDirectory({ directoryRid }: NetworkOptions): ChainRid | undefined {
  return directoryRid === undefined ? undefined : toRid(ChainRid, directoryRid);
}

export function poolOf(chain: ChainRid, options: NetworkOptions): Pool {
  const given = givenPool(options);
  const { settings } = given.connection;
  warnOfPlainHttp(options.nodeUrls ?? options.directoryNodeUrls ?? [], settings.logger);
  if (options.nodeUrls) return given;
  const pinned = pinnedDirectory(options);
  const discover = async (signal?: AbortSignal) =>
    discoverNodes(given, await findDirectory(given, pinned, signal), chain, {
      byMajority: options.nodesByMajority,
      signal,
    });
  return new DiscoveredPool(new Connection(settings), discover);
}

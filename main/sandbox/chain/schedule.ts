import { equalBytes } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { visible } from '../../../shared/text.ts';
import { type HashVersion, merkleHash } from '../../postchain/merkle.ts';
import type { Dapp } from '../dapp/module.ts';
import type { Tables } from '../dapp/tables.ts';
import { bytes, integer } from '../dapp/types.ts';
import type { ChainDefinition, Update } from './definition.ts';
import { NODE_PUBLIC_KEY } from './ledger.ts';

const configurations = {
  mount: 'configurations',
  attributes: { height: integer, hash: bytes },
  isSystem: true,
};

class PassedHeightError extends LatchkeyError {
  override name = 'PassedHeightError';
}

/** A chain under one configuration, from the block at `height` on. */
export interface ScheduledConfiguration extends Update {
  dapp: Dapp;
  version: HashVersion;
  hash: Uint8Array;
}

/** By rising height. Module arguments that do not fit are refused here, before any block is built. */
export function scheduleOf({
  modules,
  configuration,
  updates = [],
}: ChainDefinition): [ScheduledConfiguration, ...ScheduledConfiguration[]] {
  return [toScheduled({ height: 0, modules, configuration }), ...updates.map(toScheduled)];
}

function toScheduled({ height, modules, configuration: given }: Update): ScheduledConfiguration {
  const configuration = { ...given, signers: [NODE_PUBLIC_KEY] };
  const dapp = { modules, moduleArgs: configuration.gtx.rell.moduleArgs };
  for (const module of modules) module.readArguments?.(dapp);
  const version = configuration.features?.merkle_hash_version ?? 1;
  return { height, modules, configuration, dapp, version, hash: merkleHash(configuration, 2) };
}

/** Stores the plan. What it says of blocks that are built already must stand: another node could not replay them. */
export function recordSchedule(
  db: Tables,
  schedule: ScheduledConfiguration[],
  chain: string,
  blockCount: number,
): void {
  db.install([configurations]);
  const stored = db.all(configurations);
  const unmatched = (these: typeof stored | ScheduledConfiguration[], others: typeof these) =>
    these.find(
      ({ height, hash }) =>
        height < blockCount &&
        !others.some((other) => other.height === height && equalBytes(other.hash, hash)),
    );
  const [added, dropped] = [unmatched(schedule, stored), unmatched(stored, schedule)];
  if (added || dropped) {
    const fault = added
      ? `cannot take a new configuration at height ${added.height}. Put the change at height ${blockCount} or later`
      : `still needs its configuration at height ${dropped?.height}. Put that back`;
    throw new PassedHeightError(
      `The chain ${visible(chain)} has blocks up to height ${blockCount - 1}, so it ${fault}, or start anew with wipe-db="true".`,
    );
  }
  db.delete(configurations, {});
  for (const { height, hash } of schedule) db.create(configurations, { height, hash });
}

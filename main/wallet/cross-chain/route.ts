import { type Asset, symbolOf } from '../../../shared/assets.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { type ChainRid, shortId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { tokensOf } from '../../chain.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Directory } from '../../postchain/directory.ts';
import { detectLibrary, openTokens } from '../../tokens/library.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import type { Chains } from '../chains/chains.ts';
import { gtxModules } from '../chains/survey.ts';

const MAX_HOPS = 100;

export class CrossChainError extends LatchkeyError {
  override name = 'CrossChainError';
}

export interface RouteChain {
  rid: ChainRid;
  name: string;
  client: ChainClient;
  tokens: Tokens;
}

export async function directoryFor(chains: Chains, source: ChainRid): Promise<Directory> {
  const directory = await chains.directoryOf(source);
  if (directory) return directory;
  throw new CrossChainError(
    'A transfer between chains needs proofs from their directory, and this network was added without one. Add it by its system nodes under Settings → Networks.',
  );
}

/** A chain of the source's network, whether or not it is in the wallet. */
export async function routeChain(chains: Chains, source: ChainRid, rid: ChainRid): Promise<RouteChain> {
  const directory = await directoryFor(chains, source);
  if ((await chains.isOn(rid)) && (await chains.directoryOf(rid)) === directory) {
    const chain = await chains.open(rid);
    return { rid, name: visible(chain.name), client: chain.client, tokens: tokensOf(chain) };
  }
  const listed = (await directory.chains()).find((chain) => chain.rid === rid);
  if (!listed)
    throw new CrossChainError(
      `The route leads through chain ${shortId(rid)}, which does not run on this network.`,
    );
  const { byMajority } = await chains.open(source);
  const client = byMajority ? directory.client(rid).byMajority() : directory.client(rid);
  return { rid, name: visible(listed.name), client, tokens: openTokens(client, await detectLibrary(client)) };
}

/**
 * For one asset the chains form a tree with its issuer at the root, and the route is the way through that
 * tree. It is given without the source and with the target.
 */
export async function findRoute(
  chains: Chains,
  source: ChainRid,
  target: ChainRid,
  asset: Asset,
): Promise<RouteChain[]> {
  const up = await wayToIssuer(source, asset, [], (rid) => routeChain(chains, source, rid));
  const down = await wayToIssuer(target, asset, up, (rid) => routeChain(chains, source, rid));
  const meeting = up.findIndex(({ rid }) => rid === down.at(-1)?.rid);
  const stops = [...up.slice(0, meeting), ...down.reverse()];
  await Promise.all(stops.map(checkTakesProofs));
  return stops.slice(1);
}

/** Every later step comes with an `iccf_proof`, on the source too, where a refund ends. An older node does not tell. */
async function checkTakesProofs({ name, client }: RouteChain): Promise<void> {
  const modules = gtxModules(await client.configuration());
  if (!modules || modules.some((module) => /iccf/i.test(module))) return;
  throw new CrossChainError(
    `${name} takes no proofs from other chains, so the tokens could neither arrive nor come back. Ask its operator to add the ICCF module.`,
  );
}

/** It ends early on a chain of the other way. */
async function wayToIssuer(
  start: ChainRid,
  asset: Asset,
  other: RouteChain[],
  open: (rid: ChainRid) => Promise<RouteChain>,
) {
  const way: RouteChain[] = [];
  for (let rid: ChainRid | null = start; rid !== null; ) {
    if (way.length > MAX_HOPS || way.some((stop) => stop.rid === rid)) {
      throw new CrossChainError(
        `The chains lead ${symbolOf(asset)} in a circle, so it has no route. Tell their operators.`,
      );
    }
    const stop = await open(rid);
    way.push(stop);
    rid = other.some((each) => each.rid === stop.rid) ? null : await originOn(stop, asset);
  }
  return way;
}

async function originOn({ rid, name, tokens }: RouteChain, asset: Asset): Promise<ChainRid | null> {
  const [there, origin] = await Promise.all([tokens.asset(asset.id), tokens.crossChain?.originOf(asset.id)]);
  const symbol = symbolOf(asset);
  if (origin === undefined) throw new CrossChainError(`${name} makes no transfers to or from other chains.`);
  if (!there) {
    throw new CrossChainError(
      `${name} does not take this ${symbol} (asset ${shortId(asset.id)}). Choose another asset or chain, or ask its operator to register it.`,
    );
  }
  if (
    there.issuer !== asset.issuer ||
    there.decimals !== asset.decimals ||
    (origin === null) !== (rid === asset.issuer)
  ) {
    throw new CrossChainError(
      `${name} has ${symbol} registered with another issuer or other decimals, so it cannot go there safely.`,
    );
  }
  return origin;
}

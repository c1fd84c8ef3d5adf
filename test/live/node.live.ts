import { createClient } from '../../main/postchain/client.ts';
import { readStructure } from '../../main/postchain/structure.ts';
import { detectLibrary } from '../../main/tokens/library.ts';
import { hasKnownStaking } from '../../main/tokens/staking/structure.ts';
import { chainScenarios } from './scenarios.ts';
import { stakingScenarios } from './staking-scenarios.ts';

const { LATCHKEY_LIVE_URL: url, LATCHKEY_LIVE_CHAIN: chain } = process.env;

const place = chain.length === 64 ? { chainRid: chain } : { chainIid: Number(chain) };
const client = await createClient({ nodeUrls: url, ...place });
const library = await detectLibrary(client);
if (!library) throw new Error('That chain runs neither FT4 nor FT3.');

const findNode = () => ({ url, chain, pause: 500 });
if (hasKnownStaking((await readStructure(client)).callables)) stakingScenarios(findNode);
else chainScenarios(library.name, findNode);

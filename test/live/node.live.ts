import { createClient } from '../../main/postchain/client.ts';
import { detectLibrary } from '../../main/tokens/library.ts';
import { chainScenarios } from './scenarios.ts';

const { LATCHKEY_LIVE_URL: url, LATCHKEY_LIVE_CHAIN: chain } = process.env;

const place = chain.length === 64 ? { chainRid: chain } : { chainIid: Number(chain) };
const library = await detectLibrary(await createClient({ nodeUrls: url, ...place }));
if (!library) throw new Error('That chain runs neither FT4 nor FT3.');

chainScenarios(library.name, () => ({ url, chain, pause: 500 }));

import { ChainClient } from '../../main/postchain/client.ts';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { readStructure } from '../../main/postchain/structure.ts';
import { fromHex } from '../../shared/bytes.ts';
import { recording } from './recordings.ts';

/** What the real node answered at one step of `probe`, `ft4-1.0.0` or `ft4-1.1.0`. */
export function recordedAnswer(dapp, name = 'app structure as GTV') {
  const { responseBodyHex } = recording(`app-structure/${dapp}`).find(({ step }) => step === name);
  return decodeGtv(fromHex(responseBodyHex));
}

export function gtvResponse(value) {
  return new Response(encodeGtv(value), { headers: { 'content-type': 'application/octet-stream' } });
}

/** The structure of a chain that gives this answer. */
export function structureFrom(answer) {
  const fetch = async () => gtvResponse(answer);
  return readStructure(new ChainClient({ nodeUrls: ['http://127.0.0.1'], chainRid: '11'.repeat(32), fetch }));
}

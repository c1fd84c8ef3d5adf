import { fromHex } from '../../../shared/bytes.ts';
import { fromJson } from '../../postchain/gtv/json.ts';
import { isDict } from '../../postchain/gtv/value.ts';
import { nop } from '../../postchain/transaction.ts';
import { refuse } from '../chain/http-error.ts';
import { isHex } from '../dapp/types.ts';
import { chainOf, json, mediaType, type Reply, type Request, type Routes } from './request.ts';

const LOOPBACK = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;

const RECIPIENTS = {
  faucet: { field: 'accountId', hint: 'Name the account to pay: { "accountId": "<its id in hex>" }.' },
  bridge: {
    field: 'address',
    hint: 'Name the EVM address that deposits: { "address": "<hex, without 0x>" }.',
  },
};

/** What no real node has. */
export const practiceRoutes: Routes = {
  'GET /sandbox': ({ network }) =>
    json({
      chains: network.definitions.map(({ name, iid, rid, library, shop = null }) => ({
        name,
        iid,
        rid,
        library,
        shop,
      })),
    }),

  'POST /sandbox/faucet/:chain': (request) => give(request, 'faucet'),
  'POST /sandbox/bridge/:chain': (request) => give(request, 'bridge'),

  'POST /sandbox/skip/:chain': (request) => {
    refuseWebPages(request);
    const chain = chainOf(request);
    const { skipWaits, name } = chain.definition;
    if (!skipWaits) refuse(400, `The chain ${name} has no waits to skip.`);
    return json({ txRid: chain.runAsAdmin([skipWaits, nop()]) });
  },

  'POST /sandbox/reset': (request) => {
    refuseWebPages(request);
    for (const chain of request.network.chains) chain.wipe();
    return json({});
  },
};

function give(request: Request, way: keyof typeof RECIPIENTS): Reply {
  refuseWebPages(request);
  const chain = chainOf(request);
  const { [way]: operationFor, name } = chain.definition;
  if (!operationFor) refuse(400, `The chain ${name} has no ${way}.`);
  const body = fromJson(request.body);
  const recipient = isDict(body) && body[RECIPIENTS[way].field];
  if (typeof recipient !== 'string' || !isHex(recipient)) refuse(400, RECIPIENTS[way].hint);
  return json({ txRid: chain.runAsAdmin([operationFor(fromHex(recipient)), nop()]) });
}

/**
 * A page in the user's browser can reach loopback. It cannot hide its origin, nor send JSON without a
 * preflight that is not granted here; and one whose name was pointed at loopback shows that name as the host.
 */
function refuseWebPages(request: Request): void {
  const { host = '', origin = `http://${host}` } = request.headers;
  if (!LOOPBACK.test(host) || origin !== `http://${host}`) {
    refuse(403, 'The faucet and the reset answer programs on this computer, not web pages.');
  }
  if (mediaType(request) !== 'application/json')
    refuse(415, 'Send this with Content-Type: application/json.');
}

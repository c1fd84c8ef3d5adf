import * as z from 'zod';
import { toFailure } from '../../../shared/errors.ts';
import { fromJsonText } from '../../../shared/json.ts';
import { hexBytes } from '../../postchain/rest/fields.ts';
import { Decimal } from '../comet/block.ts';
import type { SingleValidatorChain } from './single-validator-chain.ts';

const fromBase64 = z.base64().transform((text) => Buffer.from(text, 'base64'));
const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');
const Height = Decimal.transform(Number);

const Call = z.discriminatedUnion('method', [
  z.object({ method: z.literal('status') }),
  z.object({ method: z.enum(['check_tx', 'broadcast_tx_sync']), params: z.object({ tx: fromBase64 }) }),
  z.object({ method: z.literal('abci_query'), params: z.object({ path: z.string(), data: hexBytes }) }),
  z.object({ method: z.literal('tx'), params: z.object({ hash: fromBase64 }) }),
  z.object({ method: z.literal('commit'), params: z.object({ height: Height.optional() }) }),
  z.object({ method: z.literal('block_results'), params: z.object({ height: Height }) }),
]);

/** The part of CometBFT's JSON-RPC that the client uses. Takes a request's body and gives the reply's. */
export async function answerRpc(chain: SingleValidatorChain, body: string): Promise<string> {
  const reply = (content: object) => JSON.stringify({ jsonrpc: '2.0', id: 1, ...content });
  const fault = (data: string) => reply({ error: { code: -32603, message: 'Internal error', data } });
  try {
    const call = Call.safeParse(fromJsonText(body)).data;
    if (!call) return fault('This relay does not serve that call.');
    const result = await resultOf(chain, call);
    return result ? reply({ result }) : fault('not found');
  } catch (error) {
    return fault(toFailure(error).message);
  }
}

async function resultOf(
  chain: SingleValidatorChain,
  call: z.output<typeof Call>,
): Promise<object | undefined> {
  switch (call.method) {
    case 'status':
      return {
        node_info: { network: chain.chainId },
        sync_info: { latest_block_height: String(chain.app.info().height), catching_up: false },
      };
    case 'check_tx':
      return chain.app.checkTx(call.params.tx);
    case 'broadcast_tx_sync':
      return chain.submit(call.params.tx);
    case 'abci_query': {
      const { value, height, ...result } = chain.app.query(call.params.path, call.params.data);
      return { response: { ...result, value: base64(value), height: String(height) } };
    }
    case 'tx': {
      const found = chain.transaction(call.params.hash);
      const proof = { proof: { total: '1', index: '0', aunts: [] } };
      return found && { height: String(found.height), tx: base64(found.tx), proof };
    }
    case 'commit': {
      const block = call.params.height === undefined ? chain.freshTip() : chain.block(call.params.height);
      return block && { signed_header: block };
    }
    case 'block_results':
      return { txs_results: chain.results(call.params.height) };
  }
}

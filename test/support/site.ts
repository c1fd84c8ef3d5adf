import { createRequire } from 'node:module';
import { expect } from 'vitest';
import { createProvider } from '../../app/extension/provider.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { publicKeyOf } from '../../main/postchain/signature.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { EXTENSION_ORIGIN } from '../../shared/extension.ts';
import { sendAs } from './admin.ts';
import { DAPP, http, pairedApp } from './bridge.ts';

const { gtv } = createRequire(import.meta.url)('postchain-client-2');

const UNREACHABLE = { error: { code: 'unreachable', message: 'The wallet has closed.' } };
const op = (name, ...args) => ({ name, args });
const inBuffers = (value) =>
  Array.isArray(value) ? value.map(inBuffers) : value instanceof Uint8Array ? Buffer.from(value) : value;

/** The extension as the wallet sees it. Each page gets the real provider, with plain HTTP in place of the browser. */
export async function pairedBrowser(wallet) {
  const { token } = await pairedApp(wallet, { origin: EXTENSION_ORIGIN, accounts: [] });
  const post = async (name, body, headers = {}) =>
    (
      await http(wallet.url, 'POST', `extension/${name}`, {
        origin: EXTENSION_ORIGIN,
        authorization: `Bearer ${token}`,
        body,
        ...headers,
      })
    ).body;

  function visit(origin = DAPP, top = origin) {
    let hints = [];
    async function askWallet(name, input) {
      let reply = await post(name, { ...input, origin, top });
      while (reply.state === 'waiting') reply = await post('wait', { id: reply.id, origin, top });
      return reply.error ? { error: reply.error } : { answer: reply.result ?? reply };
    }
    const { provider } = createProvider(
      (...call) => askWallet(...call).catch(() => UNREACHABLE),
      async () => hints,
    );
    /** Gives an error as its code and message. */
    const request = (method, ...params) =>
      provider.request({ method, params }).catch(({ code, message }) => ({ code, message }));
    return {
      request,
      async connect(addresses, accounts = []) {
        const connecting = request('eth_requestAccounts');
        await wallet.call('sites.connect', { id: (await nextPrompt(wallet)).id, addresses, accounts });
        return connecting;
      },
      sign(address, asked) {
        hints = asked.hints ?? [];
        return request('personal_sign', `0x${Buffer.from(asked.text).toString('hex')}`, `0x${address}`);
      },
    };
  }
  return { token, post, visit };
}

export async function nextPrompt(wallet) {
  await expect.poll(() => wallet.call('sites.prompts')).not.toEqual([]);
  return (await wallet.call('sites.prompts'))[0];
}

/** A site sends its own transactions, signed by these private keys. */
export function send(client, operations, secrets) {
  const keys = secrets.map((each) => ({ privKey: toHex(each), pubKey: toHex(publicKeyOf(each)) }));
  return sendAs(client, keys, ...operations);
}

export const hintOf = ({ name, args }) =>
  toHex(encodeGtv(['ft4.get_auth_message_template', { op_name: name, op_args: args }]));

/** What a dapp does on a chain, as @chromia/ft4 does it. The nonce is the official client's hash. */
export function dappOn(client, hashVersion) {
  const slotOf = (signature) => {
    const bytes = fromHex(signature.slice(2));
    return [bytes.slice(0, 32), bytes.slice(32, 64), bytes[64]];
  };
  const nonceOf = ({ name, args }, counter) =>
    toHex(gtv.gtvHash(inBuffers([fromHex(client.chainRid), name, args, counter]), hashVersion));
  return {
    nonceOf,

    async textFor(operation, account, counter) {
      const { name, args } = operation;
      const template = await client.query('ft4.get_auth_message_template', { op_name: name, op_args: args });
      const text = template
        .replaceAll('{blockchain_rid}', client.chainRid)
        .replaceAll('{account_id}', account)
        .replaceAll('{nonce}', nonceOf(operation, counter));
      return { text, hints: [hintOf(operation)] };
    },

    async openingText(strategy) {
      const args = {
        strategy_operation: [strategy.name, strategy.args],
        register_account_operation: ['ft4.register_account', []],
      };
      const query = 'ft4.get_register_account_message';
      return { text: await client.query(query, args), hints: [toHex(encodeGtv([query, args]))] };
    },

    async authorised(operation, account, signature) {
      const { id } = await client.query('ft4.get_account_main_auth_descriptor', {
        account_id: fromHex(account),
      });
      return [op('ft4.evm_auth', fromHex(account), id, [slotOf(signature)]), operation];
    },

    opening: (strategy, address, signature) => [
      op('ft4.evm_signatures', [fromHex(address)], [slotOf(signature)]),
      strategy,
      op('ft4.register_account'),
    ],
  };
}

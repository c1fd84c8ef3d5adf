import * as z from 'zod';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { fromJsonText } from '../../../shared/json.ts';
import { NodeError } from '../../postchain/errors.ts';
import type { EvmSignature } from '../../postchain/evm.ts';
import { plainHttpWarning, toNodeUrl } from '../../postchain/nodes/url.ts';
import { exchange } from '../../postchain/rest/exchange.ts';
import { type Fetch, type Settings, toSettings } from '../../postchain/settings.ts';
import { evmSignatureInHex } from '../../signing/sign.ts';
import { readEvmText } from '../../tokens/ft4/texts.ts';

const MAX_MESSAGE_LENGTH = 2000;

const UNANSWERED = {
  question: 'The auth server does not answer. Check its address, and try again.',
  signature:
    'The auth server did not answer your signature, and may have opened the account all the same. Look for the account on Home before you try again.',
};

export class AuthServerError extends LatchkeyError {
  override name = 'AuthServerError';
}

/** A dapp's web service that opens an account for an EVM address which has enough at stake. */
export class AuthServer {
  readonly url: string;
  readonly #settings: Settings;

  constructor(typed: string, fetch: Fetch) {
    try {
      this.url = toNodeUrl(typed);
    } catch (cause) {
      throw new AuthServerError("That is not a server's address. Write it like https://auth.example.", {
        cause,
      });
    }
    if (plainHttpWarning(this.url)) {
      throw new AuthServerError('Over plain HTTP anyone on the way could choose what you sign. Use https.');
    }
    this.#settings = toSettings({ fetch });
  }

  /** The text that the address must sign. */
  async challengeFor(address: SignerId): Promise<string> {
    const stake = z.object({ hasEnoughStake: z.boolean() });
    if (!(await this.#ask(`enough?address=0x${address.toLowerCase()}`, stake)).hasEnoughStake) {
      throw new AuthServerError(
        "The server says that this address has too little at stake. Stake more, or use the server's other methods in a browser.",
      );
    }
    const { message } = await this.#ask(
      'signing-message',
      z.object({ message: z.string().max(MAX_MESSAGE_LENGTH) }),
    );
    if (readEvmText(message).kind === 'plain') return message;
    throw new AuthServerError(
      "The server's message would authorise something on a chain, so it is not signed. Do not trust this server.",
      { nodeWords: message },
    );
  }

  async register(signature: EvmSignature): Promise<void> {
    await this.#ask('create', z.unknown(), JSON.stringify({ signature: evmSignatureInHex(signature) }));
  }

  async #ask<Data>(route: string, data: z.ZodType<Data>, body?: string): Promise<Data> {
    const request = { path: `/auth/stake/${route}`, ...(body && { body }) };
    const reply = await exchange(this.url, request, this.#settings).catch((cause: unknown) => {
      if (!(cause instanceof NodeError)) throw cause;
      throw new AuthServerError(body ? UNANSWERED.signature : UNANSWERED.question, { cause });
    });
    const nodeWords = reply.body.toString();
    const success = z
      .object({ status: z.literal('SUCCESS'), data: data.optional() })
      .safeParse(fromJsonText(nodeWords));
    const parsed = data.safeParse(success.data?.data);
    if (reply.status < 300 && success.success && parsed.success) return parsed.data;
    throw new AuthServerError('The auth server refused, or is no auth server. Check its address.', {
      nodeWords: nodeWords.slice(0, MAX_MESSAGE_LENGTH),
    });
  }
}

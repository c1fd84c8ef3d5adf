import { hash } from 'node:crypto';
import * as z from 'zod';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { SigningTarget } from '../../../shared/contract/signing.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { MAX_HINT_BYTES, MAX_HINTS } from '../../../shared/extension.ts';
import { type ChainRid, SignerId } from '../../../shared/ids.ts';
import type { Party, Review } from '../../../shared/review.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { EvmSignature } from '../../postchain/evm.ts';
import { reviewPlainMessage, reviewUnprovenText } from '../../review/message.ts';
import type { Order } from '../../signing/order.ts';
import { evmSignatureInHex } from '../../signing/sign.ts';
import { MAX_MESSAGE_LENGTH } from '../../tokens/ft4/messages.ts';
import { openingIn } from '../../tokens/ft4/opening.ts';
import { mayChangeAccess, readEvmText } from '../../tokens/ft4/texts.ts';
import type { AppRequest } from '../app-request.ts';
import { BridgeRefusal } from '../errors.ts';
import { parsed } from '../input.ts';
import { type Hints, readHints } from './hints.ts';
import { type ChainText, fitsOtherHashVersion, proveText } from './proof.ts';
import { grantOf, presentAddresses, type Site } from './sites.ts';

const request = z.object({
  address: z
    .string()
    .transform((address): string | Uint8Array => address.replace(/^0x/i, ''))
    .pipe(SignerId),
  message: z.string().max(2 * MAX_MESSAGE_LENGTH + 2, 'is too long to be reviewed'),
  hints: z.array(z.string().max(2 * MAX_HINT_BYTES)).max(MAX_HINTS),
});

class UnprovenTextError extends LatchkeyError {
  override name = 'UnprovenTextError';

  constructor() {
    super('Latchkey can no longer tell what this text does. Reject it, and ask again from the site.');
  }
}

/** A site's `personal_sign`. `ensureChain` ends once the wallet has the chain that the text names. */
export async function personalSign(
  input: unknown,
  asking: AppRequest<Site>,
  ensureChain: (rid: ChainRid) => Promise<void>,
): Promise<{ signature: string }> {
  const { address, message, hints } = parsed(request, input);
  if (!(await presentAddresses(asking.deps, asking.app)).includes(address)) {
    throw new BridgeRefusal('not-granted', 'The user has not connected that address to this site.');
  }
  const asked = readEvmText(textOf(message));
  if (asked.kind === 'disguised') {
    throw new BridgeRefusal(
      'invalid',
      `The text ${asked.reason}, so a chain might take it as an order. Latchkey does not sign it as a plain message.`,
    );
  }
  if (asked.kind !== 'plain') await ensureChain(asked.chainRid);
  const signature =
    asked.kind === 'plain'
      ? await signPlain(asking, asked.text, address)
      : await signForChain(asking, asked, address, readHints(hints));
  return { signature: evmSignatureInHex(signature) };
}

/** As other wallets read it: hex stands for its bytes, and anything else for itself. What is read is what is signed. */
function textOf(message: string): string {
  const bytes = /^0x(?:[0-9a-f]{2})*$/i.test(message) ? fromHex(message.slice(2)) : Buffer.from(message);
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new BridgeRefusal(
      'invalid',
      'The message is not text, so it cannot be shown. Latchkey signs no bare bytes.',
    );
  }
}

async function signPlain(asking: AppRequest<Site>, text: string, address: SignerId): Promise<EvmSignature> {
  const review = reviewPlainMessage(text, asking.app.origin, await signerParty(asking, address));
  return signText(asking, { text, address, review, target: { kind: 'site' } });
}

async function signForChain(asking: AppRequest<Site>, asked: ChainText, address: SignerId, hints: Hints) {
  const { chains } = asking.deps;
  const { chainRid, text } = asked;
  const grant = grantOf(asking.app, chainRid, address);
  const order: Order = {
    chainRid,
    delivery: 'hand-back',
    async draft(chain) {
      if (chain.facts.library?.name !== 'ft4')
        throw new BridgeRefusal('invalid', 'The text is in FT4’s form, but that chain does not run FT4.');
      const draft = await proveText(chain, asked, address, hints);
      if (!draft) throw new UnprovenTextError();
      const opening = openingIn(draft.body);
      if (opening && (await tokensOf(chain).accountExists(opening.account)))
        throw new BridgeRefusal('spent', 'That account is open already.');
      await grant.check(draft);
      return [{ ...draft, isForSite: true }];
    },
  };
  try {
    const [given] = (await asking.signature(order)).signed.evmSignatures;
    if (given?.text !== text) throw new Error('Another text was signed than the one that was proven.');
    return given.signature;
  } catch (error) {
    if (!(error instanceof UnprovenTextError)) throw error;
  }

  const chain = await chains.open(chainRid);
  await refuseIfAboutAccess(chain, asked, address, hints);
  // An id in the text may be a mere argument, so the signature may serve any account of the address.
  for (const account of await tokensOf(chain).accountsOf(address)) grant.checkAccount(account);
  const review = reviewUnprovenText(text, chainRid, await signerParty(asking, address));
  return signText(asking, {
    text,
    address,
    review,
    target: { kind: 'chain', chain: await chains.view(chainRid) },
  });
}

async function refuseIfAboutAccess(
  chain: Chain,
  asked: ChainText,
  address: SignerId,
  hints: Hints,
): Promise<void> {
  if (asked.kind === 'operation' && !(await mayChangeAccess(chain.client, asked))) return;
  const isOldLibrary =
    asked.kind === 'operation' && (await fitsOtherHashVersion(chain, asked, address, hints));
  const why = isOldLibrary
    ? `The site's library hashes in another way than this chain, which has version ${chain.facts.hashVersion}, so the chain would refuse it too.`
    : 'The text does not say that, and no query of the page that the extension saw fits it.';
  throw new BridgeRefusal(
    'invalid',
    `This would change who can act for an account, and Latchkey cannot prove which key gets which rights. ${why}`,
  );
}

async function signerParty({ deps }: AppRequest<Site>, address: SignerId): Promise<Party> {
  return { id: address, name: (await deps.store.keys.list()).find(({ id }) => id === address)?.name ?? null };
}

interface TextRequest {
  text: string;
  address: SignerId;
  review: Review;
  target: SigningTarget;
}

/** There are no bytes to draft or to follow, so such a text shares only the review, the approval and the log. */
async function signText(asking: AppRequest<Site>, { text, address, review, target }: TextRequest) {
  const signed = Promise.withResolvers<EvmSignature>();
  await asking.approval({
    digest: hash('sha256', text).toUpperCase(),
    review,
    lapsesAt: asking.ticket.expiresAt,
    target: async () => target,
    async execute() {
      const signature = await asking.deps.keyStore.signMessage(address, text);
      signed.resolve(signature);
      return { kind: 'message', s: toHex(signature[1]) };
    },
  });
  return signed.promise;
}

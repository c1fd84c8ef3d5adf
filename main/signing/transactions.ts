import { isDeepStrictEqual } from 'node:util';
import type { Requested } from '../../shared/contract/call.ts';
import type { ChainRid, SignerId, TxRid } from '../../shared/ids.ts';
import type { Review, Warning } from '../../shared/review.ts';
import type { Clock } from '../postchain/settings.ts';
import type { WalletFacts } from '../review/facts.ts';
import { review } from '../review/review.ts';
import { isSupported } from '../tokens/library.ts';
import type { Random } from '../vault/sealing.ts';
import type { Signer } from '../vault/signer.ts';
import { type Approvable, type Approvals, ReviewAgainError, StaleRequestError } from './approvals.ts';
import { type Chain, type Connections, tokensOf } from './chain.ts';
import { type Draft, digestOf, type Intent, LIFETIME_MS, makeDraft } from './draft.ts';
import { askChain } from './facts.ts';
import type { Outbox } from './outbox.ts';
import { signDraft } from './sign.ts';

/** A request lapses while its transaction would still have a minute to land. */
const REQUEST_LIFETIME_MS = LIFETIME_MS - 60_000;

const CHAIN_UPDATED: Warning = {
  code: 'chain-updated',
  severity: 'caution',
  message:
    'The chain was updated while your last review was open, so nothing was signed. This one is made for the chain as it is now.',
};

interface Parts {
  approvals: Approvals;
  connections: Connections;
  outbox: Outbox;
  keys: { held(): Promise<Set<SignerId>>; signer(id: SignerId): Promise<Signer> };
  walletFacts(chainRid: ChainRid): Promise<WalletFacts>;
  clock: Clock;
  random: Random;
}

/** A chain transaction's road: from an intent to a draft, its review, the approval and the outbox. */
export class Transactions {
  readonly #parts: Parts;
  #lastSigning: Promise<unknown> = Promise.resolve();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  async request(chainRid: ChainRid, intent: Intent): Promise<Requested> {
    const { approvals, connections } = this.#parts;
    return approvals.ask(await this.#prepare(await connections.reread(chainRid), intent, []));
  }

  async #prepare(chain: Chain, intent: Intent, warnings: Warning[]): Promise<Approvable> {
    const { connections, keys, clock, random } = this.#parts;
    const now = clock.now();
    const draft = await makeDraft(chain, intent, { held: await keys.held(), now, salt: random(32) });
    const reviewed = await this.#review(draft);
    const shown = { ...reviewed, warnings: [...warnings, ...reviewed.warnings] };
    return {
      digest: digestOf(draft),
      review: shown,
      lapsesAt: now + REQUEST_LIFETIME_MS,
      place: () => connections.view(chain.rid),
      carryOut: async () => {
        const present = await connections.reread(chain.rid);
        if (present.genesis !== chain.genesis) {
          throw new StaleRequestError('The chain has been wiped since this review was made.');
        }
        if (isDeepStrictEqual(present.facts, chain.facts)) return this.#signAndSend(draft, shown);
        throw new ReviewAgainError(await this.#prepare(present, intent, [CHAIN_UPDATED]));
      },
    };
  }

  async #review(draft: Draft): Promise<Review> {
    const { outbox, walletFacts } = this.#parts;
    const { chain, body, messages } = draft;
    const tokens = isSupported(chain.facts.library) ? tokensOf(chain) : undefined;
    const facts = await askChain(body, { ...chain.facts, client: chain.client, tokens });
    const evmSigners = messages.map(({ signer }) => signer);
    const shown = review(body, { ...facts, wallet: await walletFacts(chain.rid) }, evmSigners);
    return { ...shown, warnings: [...shown.warnings, ...(await outbox.conflictsWith(draft))] };
  }

  async #signAndSend(draft: Draft, shown: Review): Promise<TxRid> {
    const { outbox, keys } = this.#parts;
    // In turn, so that of two approvals at once the second sees the first in the outbox.
    const signing = this.#lastSigning.then(async () => {
      const conflicts = await outbox.conflictsWith(draft);
      if (conflicts.some(({ code }) => !shown.warnings.some((warning) => warning.code === code))) {
        throw new StaleRequestError('The same thing was signed while this review was open.');
      }
      const signed = await signDraft(draft, (id) => keys.signer(id));
      await outbox.send(draft, shown, signed);
      return signed.txRid;
    });
    this.#lastSigning = signing.catch(() => undefined);
    return signing;
  }
}

import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { BrowserWait } from '../../../shared/contract/browser.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { SignerId } from '../../../shared/ids.ts';
import { abortAt } from '../../async/clock.ts';
import { unlessAborted } from '../../async/unless-aborted.ts';
import { type EvmSignature, evmSignatureFrom, recoverEvmSigner } from '../../postchain/evm.ts';
import type { Signer } from '../../vault/signer.ts';
import type { Announce } from '../calls.ts';
import type { BrowserQuestion, Host } from '../host.ts';

/** Time to fetch and unlock a hardware wallet, and well within a draft's deadline. */
const TIMEOUT_MS = 3 * 60_000;

const TOO_LATE = 'The browser wallet did not answer within 3 minutes. Try again.';

export class BrowserWalletError extends LatchkeyError {
  override name = 'BrowserWalletError';
}

/** Signers whose keys live in MetaMask or another EIP-1193 wallet. Each question is one page in the user's browser. */
export class BrowserWallets {
  readonly #host: Host;
  readonly #announce: Announce;
  #openQuestion: { wait: BrowserWait; over: AbortController } | undefined;

  constructor(host: Host, announce: Announce) {
    this.#host = host;
    this.#announce = announce;
  }

  get waiting(): BrowserWait | null {
    return this.#openQuestion?.wait ?? null;
  }

  async askAddress(): Promise<SignerId> {
    const answer = await this.#ask({ kind: 'connect' });
    if (/^0x[0-9a-f]{40}$/i.test(answer)) return SignerId.parse(answer.slice(2));
    throw new BrowserWalletError('The browser wallet answered with something that is not an EVM address.');
  }

  signer(id: SignerId): Signer {
    return { kind: 'evm', id, signMessage: (text) => this.#sign(id, text) };
  }

  cancel(why = 'You cancelled it before the browser wallet had answered.'): void {
    this.#openQuestion?.over.abort(new BrowserWalletError(why));
  }

  async #sign(address: SignerId, text: string): Promise<EvmSignature> {
    const answer = await this.#ask({ kind: 'sign', address, text });
    const signature = /^0x[0-9a-f]{130}$/i.test(answer) && evmSignatureFrom(fromHex(answer.slice(2)));
    const signedBy = signature && recoverEvmSigner(text, signature);
    if (signature && signedBy && toHex(signedBy) === address) return signature;
    throw new BrowserWalletError(
      `The browser wallet's answer is not a signature of this message by ${address}, so nothing was sent. Choose that account there. A smart-contract wallet cannot sign for FT4.`,
    );
  }

  async #ask(question: BrowserQuestion): Promise<string> {
    if (this.#openQuestion) {
      throw new BrowserWalletError(
        'Your browser has a page of Latchkey’s open. Answer or cancel that one first.',
      );
    }
    const { servePage, desktop, clock } = this.#host;
    const over = new AbortController();
    this.#openQuestion = { wait: { address: question.kind === 'sign' ? question.address : null }, over };
    this.#announce('browser');
    try {
      const page = await servePage(question, over.signal);
      // Some desktops answer only when the browser is closed.
      desktop.openLink(page.url).catch(() => this.cancel('No browser could be opened. Set a default one.'));
      void abortAt(clock, clock.now() + TIMEOUT_MS, over, () => new BrowserWalletError(TOO_LATE));
      const answer = await unlessAborted(page.answer, over.signal);
      if (typeof answer === 'string') return answer;
      throw new BrowserWalletError('It was refused in the browser wallet.');
    } finally {
      over.abort();
      this.#openQuestion = undefined;
      this.#announce('browser');
    }
  }
}

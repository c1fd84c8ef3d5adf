import { fromHex } from '../../../shared/bytes.ts';
import { MANAGE, soleOwner, TRANSFER } from '../../../shared/descriptors.ts';
import type { AccountId, SignerId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Access } from '../access.ts';
import { ifOffered, MissingPartError } from '../optional.ts';
import type { TokenOptions } from '../tokens.ts';
import { ft4Access } from './access.ts';
import { newAccountId } from './descriptor.ts';
import { Ft4 } from './ft4.ts';
import { ableSigners } from './key-probe.ts';

const unlisted = (what: string, advice: string) =>
  Promise.reject(new MissingPartError(`This chain's app left out the queries that tell ${what}. ${advice}`));

/** FT4 on a chain that has accounts, but none of the queries about them. */
export class Ft4WithoutAccountQueries extends Ft4 {
  override readonly access: Access;
  readonly #client: ChainClient;

  constructor(given: ChainClient, options: TokenOptions) {
    super(given, options);
    this.#client = options.byMajority ? given.byMajority() : given;
    this.access = {
      ...ft4Access(this.#client, this),
      terms: async () => ({
        maxRules: 0,
        maxDescriptors: null,
        flags: [TRANSFER, MANAGE],
        evmSigners: false,
        logins: false,
        keepsEarlyKeys: true,
      }),
      accountsWith: async () => [],
      points: async () => null,
    };
  }

  ableSigners(account: AccountId, signers: SignerId[]) {
    return ableSigners(this.#client, account, signers);
  }

  /** Only the account that the key opens by itself can be found. */
  override async accountsOf(signer: SignerId) {
    const account = newAccountId(soleOwner(signer));
    return (await this.ableSigners(account, [signer])).map(() => account);
  }

  /** The history of an unknown account is null. */
  override async accountExists(account: AccountId) {
    const args = { account_id: fromHex(account), filter: [null], page_size: 1, page_cursor: null };
    const page = await ifOffered(this.#client.query('ft4.get_transfer_history', args), undefined);
    return page === undefined ? unlisted('whether an account exists', 'Ask its owner.') : page !== null;
  }

  override descriptors() {
    return unlisted(
      "an account's keys",
      'Latchkey can neither show nor change them here, nor sign with an EVM key.',
    );
  }

  override counter() {
    return unlisted('how often a key has been used', 'Use a Chromia key here, not an EVM key.');
  }
}

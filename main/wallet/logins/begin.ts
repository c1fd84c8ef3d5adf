import { isOver } from '../../../shared/contract/access.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { LoginStart, LoginTerms, OwnLogin } from '../../../shared/contract/logins.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { type SignerId, signerKind } from '../../../shared/ids.ts';
import { tokensOf } from '../../chain.ts';
import { type Intent, makeDraft } from '../../signing/draft.ts';
import type { Order } from '../../signing/order.ts';
import type { Rights } from '../../tokens/access.ts';
import { momentAfter, spanOf } from '../../tokens/rules.ts';
import { type AccessState, checkChange, isFull, readAccessState } from '../access/checks.ts';
import type { LoginDependencies } from './dependencies.ts';
import { LoginError, loginDescriptor, rightsUnder } from './terms.ts';

type GrantDependencies = Pick<LoginDependencies, 'host' | 'store' | 'keyStore' | 'chains'>;

/** Logs this wallet in with a disposable key of its own. */
export async function beginLogin(
  deps: LoginDependencies,
  account: AccountRef,
  login: OwnLogin,
): Promise<LoginStart> {
  const { store, keyStore, logins } = deps;
  const { accessState, rights } = await readOffer(deps, account, login.terms);
  const held = await keyStore.held();
  const reused = (await store.logins.list()).find(
    ({ key, keeping, leaving }) =>
      held.has(key) && keeping === login.keeping && !leaving && isLoggedIn(key, rights, accessState),
  );
  if (reused) return { kind: 'reused', key: reused.key };

  const request = await logins.requestWithNewKey(account, rights, login.keeping, (descriptor) =>
    adding(deps, account, descriptor),
  );
  return { kind: 'requested', ...request };
}

/**
 * The order that gives another program's key a login, or null if it has such a login already. That key
 * must sign too, so the transaction is handed back: the program completes it, or `countersign` does.
 */
export async function grantOrder(
  deps: GrantDependencies,
  { account, key, terms }: { account: AccountRef; key: SignerId; terms: LoginTerms },
): Promise<Order | null> {
  if (signerKind(key) === 'evm')
    throw new LoginError('A login is for a Chromia public key, not an EVM address.');
  if ((await deps.keyStore.held()).has(key)) {
    throw new LoginError(
      "That key is one of this wallet's own. Enter the public key that the program shows.",
    );
  }
  const { accessState, rights } = await readOffer(deps, account, terms);
  if (isLoggedIn(key, rights, accessState)) return null;
  const intent = adding(deps, account, loginDescriptor(key, rights));
  return {
    chainRid: account.chainRid,
    delivery: 'hand-back',
    async draft(chain, context) {
      const draft = await makeDraft(chain, intent, context);
      if (draft.awaited.every((signer) => signer === key)) return [draft];
      throw new LoginError(
        'To grant a login, that account needs more signatures than this wallet has keys for.',
      );
    },
  };
}

async function readOffer(
  { chains, host }: GrantDependencies,
  { chainRid, accountId }: AccountRef,
  terms: LoginTerms,
) {
  const chain = await chains.open(chainRid);
  const moment = momentAfter(await chain.client.lastBlock());
  const accessState = await readAccessState(tokensOf(chain), accountId, moment, host.clock.now());
  return { accessState, rights: await rightsUnder(terms, accessState.tokens, accessState.start) };
}

/** One that the clock has ended does not count, though an idle chain has yet to notice. */
function isLoggedIn(key: SignerId, { flags }: Rights, { statuses, start }: AccessState): boolean {
  return statuses.some(
    (each) =>
      each.state === 'active' &&
      each.kind === 'single' &&
      each.signers.includes(key) &&
      new Set(each.flags).symmetricDifference(new Set(flags)).size === 0 &&
      (spanOf(each.rules, 'block_time').until ?? start.time) >= start.time,
  );
}

/** Where the slots are full, a login whose key this wallet has erased makes room. */
function adding(
  { store, host }: GrantDependencies,
  { accountId }: AccountRef,
  descriptor: Descriptor,
): Intent {
  return async (chain, context) => {
    const tokens = tokensOf(chain);
    const accessState = await readAccessState(tokens, accountId, context.moment, host.clock.now());
    const erased = (await store.logins.list()).filter(({ key }) => !context.held.has(key));
    const dead = isFull(accessState)
      ? accessState.statuses.find(
          (each) => !isOver(each) && !each.isMain && erased.some(({ key }) => each.signers.join() === key),
        )
      : undefined;
    const add = { kind: 'add', descriptor } as const;
    await checkChange(add, {
      ...accessState,
      statuses: accessState.statuses.filter((each) => each !== dead),
    });
    return tokens.access.planChanges(
      accountId,
      dead ? [{ kind: 'remove', id: dead.id }, add] : [add],
      context,
    );
  };
}

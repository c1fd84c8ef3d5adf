import { parseAmount } from '../../../shared/amount.ts';
import type { CommandOf } from '../../../shared/commands.ts';
import { type AccountRef, refOf, sameAccount } from '../../../shared/contract/call.ts';
import type { Recipient } from '../../../shared/contract/payments.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { underEachName } from '../payments/by-name.ts';
import { paymentOrder } from '../payments/calls.ts';
import { hasId } from '../sheets/cells.ts';
import { CommandError, type Run } from './caller.ts';
import { oneTransaction } from './following.ts';
import { type CallerAccount, checkOpen, described, findAsset, findChain, isCalled } from './names.ts';
import type { Job } from './once.ts';

export async function sendJob(run: Run, account: CallerAccount, command: CommandOf<'send'>): Promise<Job> {
  const { deps } = run;
  const from = refOf(account);
  const near = (await deps.chains.views()).filter(({ network }) => network.id === account.chain.network.id);
  const toChain = command.toChain === undefined ? from.chainRid : findChain(near, command.toChain).rid;
  const memo = command.memo || undefined;
  return {
    typed: ['send', command.amount, command.asset, command.to, toChain, memo],
    async resolve() {
      checkOpen(account);
      const [asset, { id: to, signer }] = await Promise.all([
        findAsset(deps, from, command.asset),
        findRecipient(run, from, toChain, command.to),
      ]);
      const amount = parseAmount(command.amount, asset.decimals);
      const payment = { from, to, signer, assetId: asset.id, amount, toChain, memo };
      return {
        terms: ['send', amount, asset.id, to, toChain, memo],
        begin: async (commandId, sign) => sign({ ...(await paymentOrder(deps, payment)), commandId }),
      };
    },
    ...oneTransaction(run, toChain !== from.chainRid),
  };
}

/** An id, a public key or an EVM address, or the name of a contact or of one of the caller's accounts. */
async function findRecipient(
  { deps: { call, store }, caller }: Run,
  from: AccountRef,
  toChain: ChainRid,
  typed: string,
): Promise<Pick<Recipient, 'id' | 'signer'>> {
  const [contacts, accounts] = await Promise.all([store.contacts.list(), store.accounts.list()]);
  const shared = accounts.filter((each) => caller.shares.some(sameAccount(each)));
  const named = [...contacts, ...shared.flatMap(underEachName)].filter(
    ({ chainRid, name }) => chainRid === toChain && !hasId(typed) && isCalled(typed, name),
  );
  const isHex = hasId(typed) || (named.length === 0 && /^(?:0x)?[\da-f\s]{8,}$/i.test(typed));
  const [found, ...others] = isHex
    ? await call('payments.findRecipient', { from, toChain, typed })
    : [...new Set(named.map(({ accountId }) => accountId))].map((id) => ({ id }));
  if (!found) {
    throw new CommandError(
      `No contact or account on that chain has ${described(typed)}. Give an account id, a public key or an EVM address.`,
    );
  }
  if (others.length === 0) return found;
  const ids = caller.mayRead ? `: ${[found, ...others].map(({ id }) => id).join(', ')}` : '';
  throw new CommandError(`That recipient stands for several accounts. Give the id that is meant${ids}.`);
}

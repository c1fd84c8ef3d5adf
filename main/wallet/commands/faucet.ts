import type { CommandOf, CommandResults, SigningResult } from '../../../shared/commands.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { RegistrationMethod, RegistrationRequest } from '../../../shared/contract/registration.ts';
import { tokensOf } from '../../chain.ts';
import type { Intent } from '../../signing/draft.ts';
import { ownOrder } from '../../signing/order.ts';
import { lookUpAccount } from '../accounts/lookup.ts';
import { findFaucet } from '../chains/sandbox.ts';
import { openingOf } from '../registration/opening.ts';
import { accountFor } from '../registration/register.ts';
import { hasId } from '../sheets/cells.ts';
import { CommandError, type Run } from './caller.ts';
import { oneTransaction } from './following.ts';
import { accountsOf, type CallerAccount, chainsOf, noSuchAccount, onlyAccount } from './names.ts';
import { type Job, runOnce } from './once.ts';
import { tokenAmount } from './reading.ts';

/** Gives practice tokens to any account of a sandbox. That of one of the caller's keys is opened first if need be. */
export async function faucet(run: Run, command: CommandOf<'faucet'>): Promise<CommandResults['faucet']> {
  const { deps, caller } = run;
  await caller.unlocked?.();
  const fitting = await accountsOf(deps, caller, command);
  const own = fitting.length > 0 ? onlyAccount(fitting, command) : undefined;
  const { chainRid, accountId } = own ?? (await otherAccount(run, command));
  const give = await findFaucet(deps, chainRid);
  const tokens = tokensOf(await deps.chains.open(chainRid));

  const isOpen = await tokens.accountExists(accountId);
  if (!isOpen && !own) {
    throw new CommandError(
      'No account on this chain has that id. To open one, run this with its key instead.',
    );
  }
  const open = (way: RegistrationMethod) => runOnce(run, command, (_, from) => openingJob(run, from, way));
  let opening: SigningResult | null = null;
  if (isOpen || (await tokens.registrar.options()).open) {
    if (!isOpen) opening = await open({ kind: 'open' });
    if (!command.dryRun && (!opening || opening.state === 'confirmed')) await give(accountId);
  } else {
    // On the economy chain the tokens come first, and pay for the account.
    const isFunded = Boolean(await tokens.registrar.deposits?.waitingFor(accountId));
    if (!isFunded && !command.dryRun) await give(accountId);
    if (isFunded || !command.dryRun) opening = await open({ kind: 'deposit', assetId: null });
  }
  return { accountId, opening, balances: (await tokens.balances(accountId)).map(tokenAmount) };
}

async function otherAccount({ deps, caller }: Run, command: CommandOf<'faucet'>): Promise<AccountRef> {
  const [chain, other] = await chainsOf(deps, caller, command);
  if (!chain || !command.account || !hasId(command.account)) throw noSuchAccount(command);
  if (other) throw new CommandError('Say which chain that account is on, with --chain.');
  const tokens = tokensOf(await deps.chains.open(chain.rid));
  return {
    chainRid: chain.rid,
    accountId: await lookUpAccount(command.account, tokens, await deps.keyStore.held()),
  };
}

function openingJob(run: Run, { chainRid, keys }: CallerAccount, way: RegistrationMethod): Job {
  const application: RegistrationRequest = { signers: keys, required: 1, way, login: null };
  const intent: Intent = async (chain, context) => {
    const { main } = await accountFor(application, chain, run.deps.store);
    return tokensOf(chain).registrar.plan(await openingOf(application, main, chain), context);
  };
  return {
    typed: ['open'],
    resolve: async () => ({
      terms: ['open'],
      begin: (commandId, sign) => sign({ ...ownOrder(chainRid, intent), commandId }),
    }),
    ...oneTransaction(run),
  };
}

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { unlessAborted } from '../../../main/async/unless-aborted.ts';
import { openBridge } from '../../../main/bridge/bridge.ts';
import { plainHttpWarning } from '../../../main/postchain/nodes/url.ts';
import { tryLock } from '../../../main/store/folder-lock.ts';
import type { Caller } from '../../../main/wallet/commands/caller.ts';
import type { ChainAddress } from '../../../main/wallet/commands/connecting.ts';
import { openWallet, type TaskName, type Wallet } from '../../../main/wallet/wallet.ts';
import { fromTypedHex } from '../../../shared/bytes.ts';
import type { CommandName, CommandResults, WalletCommand } from '../../../shared/commands.ts';
import type { Share } from '../../../shared/contract/bridge.ts';
import { LatchkeyError, toFailure } from '../../../shared/errors.ts';
import { AccountId, type ChainRid, shortId } from '../../../shared/ids.ts';
import { printError } from '../output.ts';
import { asUsageError } from '../usage.ts';
import { addressOf, checkNeedsNoKey } from './address.ts';
import { checkCommand } from './checked.ts';
import { approveInTerminal } from './confirm.ts';
import { dataFolder, terminalHost } from './host.ts';
import { checkHidesKey, vaultFor } from './key.ts';
import { hasKey } from './line.ts';
import { type Asked, isRepeatable, type Session, signs, UnknownEndError } from './session.ts';

const LOCK_RETRY_MS = 50;
const READING_WAIT_SECONDS = 90;

/** Carries a command out in a wallet of its own, which has one folder for each key. */
export async function ask<Name extends CommandName>(
  command: Asked<Name>,
  session: Session,
): Promise<CommandResults[Name]> {
  const { values, screen, signal } = session;
  checkCommand(command);
  const address = addressOf(command, values);
  if (!hasKey(values)) checkNeedsNoKey(command);
  for (const url of typeof address.network === 'string' ? [] : address.network.nodeUrls) {
    const warning = plainHttpWarning(url);
    if (warning) screen.say(`latchkey: warning: ${warning}`);
  }
  const { store: keychain, keyId } = await vaultFor(values['key-file']).catch(asUsageError);
  if (keyId) checkHidesKey(command, keyId);
  const folder = join(dataFolder(), 'terminal', keyId ?? 'no-key');
  // Until the wallet is open, nothing says what an earlier run has signed.
  const unknown = (error: unknown) => new UnknownEndError(toFailure(error).message);
  const unlessRepeatable = (error: unknown) =>
    Promise.reject(isRepeatable(command, values) ? unknown(error) : error);

  const unlock = await lock(folder, signs(command) ? command.wait : READING_WAIT_SECONDS, session).catch(
    unlessRepeatable,
  );
  try {
    const host = terminalHost(folder, keychain, printError);
    const wallet = await openWallet(host, () => {}, openBridge).catch(unlessRepeatable);
    try {
      const commands = await wallet.commands();
      const { asked, caller } = await unlessAborted(prepare(wallet, command, address, session), signal).catch(
        async (error: unknown) => {
          throw signs(command) && (await commands.mayHaveSigned(command)) ? unknown(error) : error;
        },
      );
      const result = commands.run<Name>(asked, caller);
      return await (signs(command) ? result : unlessAborted(result, signal));
    } finally {
      // What was paid is paid, however the closing goes.
      await wallet.close().catch(printError);
    }
  } finally {
    unlock();
  }
}

/** Brings the wallet to where the window's would be: on its chain, with its accounts read and its loops running. */
async function prepare<Command extends WalletCommand>(
  wallet: Wallet,
  command: Command,
  address: ChainAddress,
  session: Session,
) {
  const { values, screen, signal } = session;
  const tell: Caller['tell'] = ({ doing }) => doing && screen.progress(doing);
  screen.progress('Reading the chain');
  const commands = await wallet.commands();
  const { chainRid, toChain } = await commands.connect(address);
  const loops = loopsFor(command);
  await wallet.start(loops);
  if (hasKey(values)) await commands.discover(chainRid, signs(command), { tell });
  if (loops.length > 0) await commands.conclude({ signal, tell });
  const caller: Caller = {
    chains: [chainRid],
    shares: hasKey(values)
      ? await wallet.call('bridge.offers', { chainRid })
      : await watch(wallet, chainRid, command),
    mayRead: true,
    signal,
    approve: (request, approvals) => approveInTerminal(session, request, approvals),
    beforePayout: (id) => payOnly(wallet, id),
    tell,
  };
  return { asked: { ...command, toChain, chain: chainRid }, caller };
}

function loopsFor(command: WalletCommand): TaskName[] {
  if (!signs(command) || command.dryRun) return [];
  return command.name === 'send' && command.toChain ? ['transactions', 'crossChain'] : ['transactions'];
}

/** A payout that was interrupted may have been a mistake, so it goes on only by its own command, which signs the rest anew. */
async function payOnly(wallet: Wallet, wanted: string): Promise<void> {
  for (const { id, counts } of await wallet.call('payouts.list', {}))
    if (id !== wanted && counts.queued > 0) await wallet.call('payouts.stop', { id });
  await wallet.start(['payouts']);
}

/** With no key, the wallet watches the one account that is asked about. */
async function watch(
  wallet: Wallet,
  chainRid: ChainRid,
  { name, account = '' }: WalletCommand,
): Promise<Share[]> {
  if (name === 'faucet') return [];
  const accountId = AccountId.parse(fromTypedHex(account));
  const watched = (await wallet.call('accounts.list', {})).filter(({ chain }) => chain.rid === chainRid);
  for (const { id } of watched)
    if (id !== accountId) await wallet.call('accounts.forget', { account: { chainRid, accountId: id } });
  if (!watched.some(({ id }) => id === accountId))
    await wallet.call('accounts.watch', { chainRid, who: accountId, name: shortId(accountId) });
  return [{ chainRid, accountId, keys: [] }];
}

async function lock(folder: string, seconds: number, { screen, signal }: Session): Promise<() => void> {
  const until = performance.now() + seconds * 1000;
  for (;;) {
    const unlock = tryLock(folder);
    if (unlock) return unlock;
    if (performance.now() >= until)
      throw new LatchkeyError(`Another command is still using this key's folder, ${folder}.`);
    screen.progress('Waiting for another command with this key');
    await unlessAborted(sleep(LOCK_RETRY_MS), signal);
  }
}

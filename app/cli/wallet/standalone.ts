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
import { chainOf } from '../chain-options.ts';
import { printError } from '../output.ts';
import { UsageError } from '../usage.ts';
import { checkCommand } from './checked.ts';
import { approveInTerminal } from './confirm.ts';
import { dataFolder, terminalHost } from './host.ts';
import { vaultFor } from './key.ts';
import { hasKey, type Values } from './line.ts';
import { type Asked, isRepeatable, type Session, signs, UnknownEndError } from './session.ts';

const SANDBOX_URL = 'http://127.0.0.1:7740';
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
  const { store: keychain, keyId } = await vaultFor(values['key-file']);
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
      const { asked, caller } = await unlessAborted(prepare(wallet, command, address, session), signal).catch(
        async (error: unknown) => {
          throw signs(command) && (await wallet.commands.mayHaveSigned(command)) ? unknown(error) : error;
        },
      );
      const result = wallet.commands.run<Name>(asked, caller);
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
  const { values, screen } = session;
  const tell: Caller['tell'] = ({ doing }) => doing && screen.progress(doing);
  screen.progress('Reading the chain');
  const { chainRid, toChain } = await wallet.commands.connect(address);
  await wallet.start(loopsFor(command));
  if (hasKey(values)) await wallet.commands.discover(chainRid, signs(command), { tell });
  const caller: Caller = {
    chains: [chainRid],
    shares: hasKey(values)
      ? await wallet.call('bridge.offers', { chainRid })
      : await watch(wallet, chainRid, command),
    mayRead: true,
    signal: session.signal,
    approve: (request, approvals) => approveInTerminal(session, request, approvals),
    tell,
  };
  return { asked: { ...command, toChain, chain: chainRid }, caller };
}

function loopsFor(command: WalletCommand): TaskName[] {
  if (!signs(command) || command.dryRun) return [];
  if (command.name === 'payout') return ['transactions', 'payouts'];
  return command.name === 'send' && command.toChain ? ['transactions', 'crossChain'] : ['transactions'];
}

function addressOf(command: WalletCommand, values: Values): ChainAddress {
  const { network, node, directory } = values;
  if ([network, node, directory].filter((given) => given !== undefined).length !== 1)
    throw new UsageError('Say where the chain is: give one of --node, --directory and --network.');
  const stray = (['chain', 'url', 'token-file', 'name', 'timeout'] as const).find(
    (name) => values[name] !== undefined,
  );
  if (stray)
    throw new UsageError(
      `--${stray} is for the running wallet, which is asked only with no key and no node.`,
    );
  if (network !== undefined && !['mainnet', 'testnet', 'sandbox'].includes(network))
    throw new UsageError('--network takes mainnet, testnet or sandbox.');

  const { nodeUrls, directoryNodeUrls, directoryRid, chainRid, chainIid = 0 } = chainOf(values);
  const toChain = command.name === 'send' ? command.toChain : undefined;
  // A transfer between chains takes proofs from their directory, so the given nodes must be system nodes.
  const nodes = {
    nodeUrls: nodeUrls ?? directoryNodeUrls ?? [SANDBOX_URL],
    directory: !nodeUrls || toChain !== undefined,
    directoryRid,
  };
  return {
    network: network && network !== 'sandbox' ? network : nodes,
    chain: chainRid ?? chainIid,
    toChain,
  };
}

function checkNeedsNoKey(command: WalletCommand): void {
  if (signs(command) && command.name !== 'faucet')
    throw new UsageError(
      'Give --key-file or LATCHKEY_KEY. To sign in the running wallet, leave out the node.',
    );
  if (command.account === undefined) throw new UsageError('Give a key, or the id of an account.');
  if (command.name !== 'faucet' && !/^(?:0x)?[\da-f]{64}$/i.test(command.account))
    throw new UsageError('With no key, --account takes an account id, which has 64 hex digits.');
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

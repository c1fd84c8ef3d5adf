import type { ChainAddress } from '../../../main/wallet/commands/connecting.ts';
import type { WalletCommand } from '../../../shared/commands.ts';
import { chainOf } from '../chain-options.ts';
import { UsageError } from '../usage.ts';
import type { Values } from './line.ts';
import { signs } from './session.ts';

const SANDBOX_URL = 'http://127.0.0.1:7740';

/** Where the options say that the chain is. */
export function addressOf(command: WalletCommand, values: Values): ChainAddress {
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

export function checkNeedsNoKey(command: WalletCommand): void {
  if (signs(command) && command.name !== 'faucet')
    throw new UsageError(
      'Give --key-file or LATCHKEY_KEY. To sign in the running wallet, leave out the node.',
    );
  if (command.account === undefined) throw new UsageError('Give a key, or the id of an account.');
  if (command.name !== 'faucet' && !/^(?:0x)?[\da-f]{64}$/i.test(command.account))
    throw new UsageError('With no key, --account takes an account id, which has 64 hex digits.');
}

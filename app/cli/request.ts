import { parseArgs } from 'node:util';
import { encodeTransaction } from '../../main/postchain/transaction.ts';
import { BRIDGE_PORT } from '../../shared/bridge.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';
import { BridgeError, connect } from '../provider/index.ts';
import { BRIDGE_OPTIONS, flag } from './options.ts';
import { print } from './output.ts';
import { pairingOf } from './pairing.ts';
import { readTransaction } from './transaction-source.ts';
import { UsageError } from './usage.ts';

export const help = `Usage: latchkey request (FILE | HEX) [--send] [--json] [OPTIONS]

Asks the running wallet to sign a transaction, and prints it as hex once the user has approved.
FILE holds it in binary or as hex, or is a request file or one of chr's multi-signature files.
The first time, it pairs with the wallet by a code.

Options:
  --send             Have the wallet send it too, and print its id once it is in a block
  --json             Print the wallet's whole answer
  --timeout SECONDS  How long the user has to answer (default 300, at most 480)
  --name NAME        The name to pair under (default "Command line")
  --url URL          The wallet's address (default http://127.0.0.1:${BRIDGE_PORT})
  --token-file FILE  Where the pairing is kept (default ~/.latchkey-token)

A failure's line begins with its code, such as rejected, expired, locked or not-paired.`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...BRIDGE_OPTIONS, send: flag, json: flag },
  });
  const [source, ...extra] = positionals;
  if (source === undefined || extra.length > 0) throw new UsageError('Give one transaction: a file, or hex.');
  const pairing = pairingOf(values);
  const transaction = await readTransaction(source);

  // An interrupted script must not leave its request to be approved.
  const interrupted = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupted.abort());
  try {
    const wallet = await connect({
      ...pairing,
      chain: transaction.chainRid,
      signal: interrupted.signal,
      onNotice: (notice) => void (notice && notice.kind !== 'unreachable' && console.error(notice.text)),
    });
    const result = await wallet[values.send ? 'send' : 'sign'](encodeTransaction(transaction));
    await print(
      `${values.json ? JSON.stringify(result) : values.send ? result.txRid : result.transaction}\n`,
    );
  } catch (error) {
    throw error instanceof BridgeError
      ? new LatchkeyError(`${error.code}: ${visible(error.message)}`)
      : error;
  }
}

import { parseArgs } from 'node:util';
import { MAX_FILE_BYTES } from '../../../main/relay/files.ts';
import { checkReceipt } from '../../../main/relay/receipt.ts';
import { parseRelaySet } from '../../../main/relay/relay-set.ts';
import { readInputFile } from '../input-file.ts';
import { flag, text } from '../options.ts';
import { jsonText, print } from '../output.ts';
import { UsageError } from '../usage.ts';
import { onlyOne } from './arguments.ts';

const read = (path: string) => readInputFile(path, MAX_FILE_BYTES);

export async function verify(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    options: { set: text, json: flag },
    allowPositionals: true,
  });
  const receipt = onlyOne('receipt', positionals);
  if (!values.set) throw new UsageError('Give the relay set whose signatures count: --set FILE.');
  const set = parseRelaySet(await read(values.set));
  const { kind, transactions, address, height, time, signers, chainIds } = checkReceipt(
    await read(receipt),
    set,
  );
  if (values.json) {
    const proven = {
      kind,
      records: transactions.length,
      address,
      height,
      time: new Date(time),
      signers,
      chainIds,
    };
    return print(`${jsonText(proven)}\n`);
  }
  const count = `${transactions.length} ${transactions.length === 1 ? 'record' : 'records'}`;
  const lines = [
    `Committed: ${address} ${kind === 'write' ? 'wrote' : 'removed'} ${count}.`,
    `Block: ${height} of ${set.name}, at ${new Date(time).toISOString()}`,
    `Signed by: ${signers.join(', ')}`,
    ...chainIds.map((chainId) => `Network: ${chainId}`),
  ];
  await print(`${lines.join('\n')}\n`);
}

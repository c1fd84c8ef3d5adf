import { parseArgs } from 'node:util';
import { getChainId, getFingerprint, pubKeyToAddress } from '../../../main/relay/ids.ts';
import { flag, text } from '../options.ts';
import { jsonText, print } from '../output.ts';
import { UsageError } from '../usage.ts';

export async function id(args: string[]): Promise<void> {
  const options = { fingerprint: text, address: text, json: flag };
  const { fingerprint: scope, address: key, json } = parseArgs({ args, options }).values;
  const address = key === undefined ? undefined : pubKeyToAddress(key);
  const result = scope === undefined ? address : address ? getChainId(address, scope) : getFingerprint(scope);
  if (result === undefined) throw new UsageError('Give --fingerprint TEXT, --address PUBKEY_HEX, or both.');
  await print(`${json ? jsonText(result) : result}\n`);
}

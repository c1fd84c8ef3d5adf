import { parseArgs } from 'node:util';
import { ChainClient } from '../../main/postchain/client.ts';
import type { HashVersion } from '../../main/postchain/merkle.ts';
import { verifySignature } from '../../main/postchain/signature.ts';
import { type Transaction, transactionRid } from '../../main/postchain/transaction.ts';
import { type Facts, NO_FACTS } from '../../main/review/facts.ts';
import { review } from '../../main/review/review.ts';
import { timeInWords } from '../../main/review/words.ts';
import { askChain } from '../../main/signing/facts.ts';
import { detectLibrary, isSupported, openTokens } from '../../main/tokens/library.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { SEVERITIES } from '../../shared/review.ts';
import { flag, text } from './options.ts';
import { print } from './output.ts';
import { effectLines, inParagraphs } from './review-text.ts';
import { readTransaction } from './transaction-source.ts';
import { UsageError } from './usage.ts';

export const help = `Usage: latchkey inspect (FILE | HEX) [--node URL] [--json]

Says what a transaction does, from its bytes alone. FILE holds it in binary or as hex,
or is a request file or one of chr's multi-signature files.

Options:
  --node URL  Ask this node for the hash version, the names of assets and arguments,
              and what the chain says of its own operations and of keys.
              Without it, nothing is contacted.
  --json      Print the review as JSON`;

export async function run(args: string[]): Promise<void> {
  const options = { node: text, json: flag };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [source, ...extra] = positionals;
  if (source === undefined || extra.length > 0) throw new UsageError('Give one transaction: a file, or hex.');

  const transaction = await readTransaction(source);
  const facts = values.node === undefined ? NO_FACTS : await askNode(values.node, transaction);
  const report = inspect(transaction, facts);
  await print(`${values.json ? JSON.stringify(report, null, 2) : asText(report)}\n`);
}

async function askNode(nodeUrl: string, transaction: Transaction): Promise<Facts> {
  const client = new ChainClient({ nodeUrls: nodeUrl, chainRid: transaction.chainRid });
  const [hashVersion, library] = await Promise.all([client.hashVersion(), detectLibrary(client)]);
  const tokens = isSupported(library) ? openTokens(client, library) : undefined;
  return askChain(transaction, { client, tokens, hashVersion });
}

/** With no node to say which hash version the chain has, both are tried. */
function inspect(transaction: Transaction, facts: Facts) {
  const versions: HashVersion[] = facts.hashVersion ? [facts.hashVersion] : [1, 2];
  const ids = versions.map((hashVersion) => ({
    hashVersion,
    txRid: transactionRid(transaction, hashVersion),
  }));
  const signatures = transaction.signers.map((signer, i) => {
    const signature = transaction.signatures[i] ?? new Uint8Array();
    const isValid = ids.some(({ txRid }) => verifySignature(signature, fromHex(txRid), signer));
    const state = isValid ? 'valid' : signature.some(Boolean) ? 'invalid' : 'missing';
    return { signer: toHex(signer), state };
  });
  return { ...review(transaction, facts), ids, signatures };
}

function asText(report: ReturnType<typeof inspect>): string {
  const { effects, warnings, chainRid, ids, deadline, signatures, operations } = report;
  const agree = new Set(ids.map(({ txRid }) => txRid)).size === 1;
  const paragraphs = [
    ...effects.map(effectLines),
    warnings.map(({ severity, message }) => `${SEVERITIES[severity]}: ${message}`),
    [
      `Chain: ${chainRid}`,
      ...new Set(
        ids.map(
          ({ hashVersion, txRid }) => `Id${agree ? '' : ` under hash version ${hashVersion}`}: ${txRid}`,
        ),
      ),
      `Deadline: ${deadline === null ? 'none' : timeInWords(BigInt(deadline))}`,
      ...signatures.map(({ signer, state }) => `Signature of ${signer}: ${state}`),
    ],
    ['Operations:', ...operations.map(({ name, args }) => `  ${name}(${args.join(', ')})`)],
  ];
  return inParagraphs(paragraphs);
}

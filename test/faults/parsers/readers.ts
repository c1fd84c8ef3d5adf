import { hash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readHints } from '../../../main/bridge/sites/hints.ts';
import { ed25519PublicKey } from '../../../main/ed25519.ts';
import { decodeHeader, decodeWitness } from '../../../main/postchain/block.ts';
import { fromJson } from '../../../main/postchain/gtv/json.ts';
import {
  checkReceiptFile,
  decodeGtv,
  decodeTransaction,
  encodeGtv,
  formatReceiptFile,
  verifyProof,
} from '../../../main/postchain/index.ts';
import { formatLiteral } from '../../../main/postchain/literal/format.ts';
import { parseLiteral } from '../../../main/postchain/literal/parse.ts';
import { toNodeUrl } from '../../../main/postchain/nodes/url.ts';
import { openBatch } from '../../../main/relay/batch.ts';
import { checkReceipt, masterSigner, parseRelaySet } from '../../../main/relay/index.ts';
import { formatRelaySet } from '../../../main/relay/relay-set.ts';
import { NO_FACTS } from '../../../main/review/facts.ts';
import { reviewPlainMessage } from '../../../main/review/message.ts';
import { review } from '../../../main/review/review.ts';
import { readTemplate } from '../../../main/sandbox/template/template.ts';
import { readBundle } from '../../../main/signing/transaction-file.ts';
import { guessOperations, readEvmText } from '../../../main/tokens/ft4/texts.ts';
import { explainRefusal } from '../../../main/tokens/refusals.ts';
import { openBackup, sealBackup } from '../../../main/vault/backup.ts';
import { parseKeyFile } from '../../../main/vault/key-file.ts';
import { parsePhrase } from '../../../main/vault/phrase.ts';
import { parsePrivateKey } from '../../../main/vault/private-key.ts';
import { problemsOf } from '../../../main/wallet/console/arguments.ts';
import { paste } from '../../../main/wallet/console/paste.ts';
import { readAmount, splitUnit } from '../../../main/wallet/payouts/amounts.ts';
import { unpackBook } from '../../../main/wallet/relays/book.ts';
import { readInvitation, writeInvitation } from '../../../main/wallet/teams/invitation.ts';
import { readMessage, writeMessage } from '../../../main/wallet/teams/messages.ts';
import { ProposalPost } from '../../../main/wallet/teams/proposal-posts.ts';
import { formatAmount, parseAmount } from '../../../shared/amount.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { HINT_QUERIES } from '../../../shared/extension.ts';
import { fromJsonText } from '../../../shared/json.ts';
import { mountName } from '../../../shared/mount.ts';
import { parsePaymentLink } from '../../../shared/payment-link.ts';
import { withoutLinks } from '../../../shared/text.ts';
import { newUser, record, startServer } from '../../main/relay/users.ts';
import { QUICK_COST } from '../../support/memory-store.ts';
import { ABANDON, CHR, KEYSTORE } from '../../support/phrases.ts';
import { ALICE, BOB, refusalsIn } from '../../support/recorded-chain.ts';
import { recordedKeys, recording } from '../../support/recordings.ts';
import { readSheet, workbook } from '../../support/sheets.ts';
import { recordedAnswer, structureFrom } from '../../support/structures.ts';
import { app, config, template } from '../../support/template.ts';
import { temporaryFolder } from '../../support/wallet.ts';
import { exchangesIn, oneOfEach, postedTransactions, restReply } from './seeds.ts';

const PASSWORD = 'kept in the blue drawer';
const AMOUNTS = ['12.5', '1 234 567,89', "1'000.25", '1,23,456.7', '0.000001', 'CHR 12.5', '1.2E+21'];

const files = (...texts) => texts.map((text) => Buffer.from(text));
const vectors = () => recording('gtv-vectors').map(({ derHex }) => fromHex(derHex));
const transactions = () =>
  oneOfEach(postedTransactions(), (bytes) =>
    decodeTransaction(bytes)
      .operations.map(({ name }) => name)
      .join(),
  );

const textQueries = () =>
  oneOfEach(
    exchangesIn('ft4-1.1.0').filter(
      ({ status, requestDecoded }) =>
        status === 200 && Object.values(HINT_QUERIES).includes(requestDecoded?.[0]),
    ),
    ({ requestDecoded }) => requestDecoded[1].op_name,
  );

function evidence(step = 'confirmation proof') {
  const data = fromHex(restReply('transaction info').txData);
  const signers = [fromHex(recordedKeys.node.pubKey)];
  return { chainRid: decodeTransaction(data).chainRid, data, signers, proof: fromHex(restReply(step).proof) };
}

function requestFile(bytes, isPayout) {
  const { chainRid: chain, operations, signers } = decodeTransaction(bytes);
  const written = operations.map(({ name, args }) => ({ name, args: args.map((arg) => formatLiteral(arg)) }));
  const transaction = { chain, operations: written, signers: signers.map(toHex) };
  const content = isPayout ? { payout: [{ transaction }] } : { transaction };
  return Buffer.from(JSON.stringify({ format: 'latchkey-request', version: 1, ...content }));
}

/** What goes in one way must come out the same, since each value has one encoding. */
function canonical(bytes) {
  if (Buffer.compare(encodeGtv(decodeGtv(bytes)), bytes) !== 0) throw new Error('It is encoded otherwise.');
}

/** The parsers that are plain functions of their input. */
const TEAM = 'AB'.repeat(16);

export const READERS = {
  GTV: () => ({ seeds: [...vectors(), ...transactions()], read: canonical }),
  'GTV as JSON': () => ({
    seeds: exchangesIn('rest').flatMap(({ path, response }) =>
      path.startsWith('/query/') ? [response] : [],
    ),
    read: fromJson,
  }),
  literals: () => ({ seeds: vectors().map((bytes) => formatLiteral(decodeGtv(bytes))), read: parseLiteral }),
  'transactions, as far as their review': () => ({
    seeds: transactions(),
    read: (bytes) => review(decodeTransaction(bytes), { ...NO_FACTS, hashVersion: 1 }),
  }),
  'a page’s hints': () => ({
    seeds: textQueries().map(({ request }) => request),
    read: (bytes) => readHints([toHex(bytes)]),
  }),
  'a page’s texts': () => ({
    seeds: textQueries().map(({ responseDecoded }) => responseDecoded.replace(/\{\w+\}/g, 'AB'.repeat(32))),
    async read(text) {
      const asked = readEvmText(text);
      if (asked.kind === 'operation') encodeGtv(await guessOperations(asked, {}));
      return reviewPlainMessage(text, 'https://dapp.example', { id: ALICE, name: null });
    },
  }),
  'block headers': () => ({
    seeds: [fromHex(restReply('transaction info').blockHeader)],
    read: decodeHeader,
  }),
  witnesses: () => ({ seeds: [fromHex(restReply('transaction info').witness)], read: decodeWitness }),
  proofs() {
    const given = evidence();
    const seeds = [given.proof, evidence('confirmation proof in a block of three').proof];
    return { seeds, read: (proof) => verifyProof({ ...given, proof }) };
  },
  receipts: () => ({ seeds: files(formatReceiptFile(verifyProof(evidence()))), read: checkReceiptFile }),
  'request files': () => ({
    seeds: transactions().flatMap((bytes) => [
      requestFile(bytes, false),
      requestFile(bytes, true),
      Buffer.from(`\`\`\`\n0x${toHex(bytes)}\n\`\`\``),
      encodeGtv({ transaction: bytes }),
    ]),
    read: readBundle,
  }),
  "a node's words": () => ({
    seeds: refusalsIn('ft4-1.1.0').map(({ words }) => words),
    read: (words) => [explainRefusal(words), withoutLinks(words)],
  }),
  'node addresses': () => ({
    seeds: ['https://node.example:7740/base/', 'localhost:7740', '[::1]:80'],
    read: toNodeUrl,
  }),

  amounts: () => ({
    seeds: AMOUNTS,
    read(text) {
      const units = parseAmount(text, 6);
      if (parseAmount(formatAmount(units, 6), 6) !== units) throw new Error('It reads back otherwise.');
    },
  }),
  "a sheet's amounts": () => ({
    seeds: AMOUNTS,
    read: (cell, index) => readAmount(splitUnit(cell)[0], 6, ['.', ',', null][index % 3]),
  }),
  'payment links': () => ({
    seeds: [`latchkey:pay?chain=${ALICE}&to=${BOB}&asset=${ALICE}&amount=12500000`],
    read: parsePaymentLink,
  }),
  spreadsheets() {
    const sheet = `Payroll\r\n\r\nRecipient;Amount (CHR);Note\r\n${ALICE};"1,5";"a ""b"""\r\n="${BOB}";2;\r\nTotal;3,5;`;
    return {
      seeds: [
        ...files(sheet, `${ALICE}\t12.5\n${BOB}\t1`, `${ALICE}=4e-05\n${BOB} 1`),
        Buffer.from(`\uFEFF${sheet}`, 'utf16le'),
      ],
      read: (file) => readSheet(file),
      share: 0.4,
    };
  },
  workbooks: () => ({
    seeds: [
      workbook(
        {
          May: [
            ['to', 'amount'],
            [ALICE, 12.5],
          ],
        },
        { level: 0 },
      ),
    ],
    read: (file) => readSheet(file),
    share: 0.1,
  }),

  'private keys': () => ({ seeds: [CHR.privateKey, `x"${CHR.privateKey}"`], read: parsePrivateKey }),
  phrases: () => ({
    seeds: [ABANDON, `${ABANDON} 4711`, CHR.words.replace(/\S+/g, '1. $&\n')],
    read: parsePhrase,
  }),
  'key files': () => ({
    seeds: files(
      `#Keypair\nprivkey=${CHR.privateKey} # mine\npubkey = ${CHR.publicKey}\n`,
      CHR.privateKey,
      JSON.stringify(KEYSTORE),
      `These words recover ${CHR.publicKey}.\nMnemonic phrase:\n${CHR.words}`,
    ),
    read: parseKeyFile,
  }),
  async backups() {
    const sealing = { random: (length) => Buffer.alloc(length, 7), cost: QUICK_COST };
    const secret = fromHex(BOB);
    const entries = [{ label: { kind: 'master', id: toHex(ed25519PublicKey(secret)) }, secret }];
    const file = Buffer.from(await sealBackup({ entries, data: fromHex(BOB) }, PASSWORD, sealing));
    // The checksum stops every change to a whole file, so the header is also changed under a new one.
    const end = file.indexOf('\n', 52);
    const framed = (header) => {
      const payload = Buffer.concat([header, file.subarray(end)]);
      const frame = Buffer.concat([file.subarray(0, 20), hash('sha256', payload, 'buffer')]);
      frame.writeUInt32BE(payload.length, 16);
      return Buffer.concat([frame, payload]);
    };
    return {
      seeds: [file, file.subarray(52, end)],
      read: (input, index) => openBackup(index === 0 ? input : framed(input), PASSWORD),
    };
  },

  async "the Console's chr lines and forms"() {
    const structure = await structureFrom(recordedAnswer('probe'));
    return {
      seeds: [
        `$ chr tx typed -1 2L 007 x"0012" true green '[1, 2, "a b"]' \\\n --await --secret <file>`,
        `chr query -f json get_note -- "name=a \\"b\\"" | jq . # comment`,
        String.raw`N="$(chr tx --iccf-tx $T set_note $'a\x41\u00e5\cA' $(date -u))"`,
        `chr query echo_nullable '["value": null]' --blockchain-rid=${ALICE}`,
        `chr tx --ft-auth --ft-account-id ${BOB} any_gtv '[0, [["A"], x"03AB"], ["k": 1.5]]'`,
      ],
      read: (line) =>
        paste(line, { chainRid: ALICE, structure, from: 'a.b' }).calls.map((call) =>
          problemsOf(call, structure),
        ),
    };
  },
  'mount names': () => ({
    seeds: ['ft4.transfer', '^^.a.', '.b'],
    read: (path) => mountName(path, { context: 'x.y.z', name: 'own' }),
  }),
  "the sandbox's templates"() {
    const path = join(temporaryFolder(), 'config.xml');
    const args = `<args module="v0_0_2.lib.ft3.core"><arg key="my_blockchain_name"><string>A &amp; B</string></arg>
      <arg key="k"><dict><entry key="a"><array><int>1</int><bytea>0A</bytea></array></entry></dict></arg></args>`;
    return {
      seeds: files(template([config(0, app('v0_0_1'))]), template([config(0, app('v0_0_2', args))])),
      read(file) {
        writeFileSync(path, file);
        return readTemplate(path);
      },
    };
  },

  async 'relay batches'() {
    const draft = { id: '11'.repeat(16), expires: 1 };
    const user = newUser({ chainId: 'mx' }, { seed: fromHex(ALICE) });
    return {
      seeds: [await user.sign(1, [record('posts', 'a'), record('likes', 'b')], draft)],
      read: openBatch,
    };
  },
  'relay sets'() {
    const relays = [ALICE, BOB].map((key, i) => ({ name: `r${i}`, url: `r${i}.example`, key, power: 1 }));
    return { seeds: files(formatRelaySet({ name: 'Ours', chainId: 'mx', relays })), read: parseRelaySet };
  },
  async 'relay receipts'() {
    const { set } = await startServer();
    const { receipt } = await newUser(set).write([record('posts', 'a')]);
    return { seeds: files(receipt), read: (file) => checkReceipt(file, set) };
  },
  "a team's invitations"() {
    const invitation = writeInvitation({
      ...{ team: TEAM, name: 'Acme', admin: ALICE, adminName: 'Ann', epoch: 1, expiresAt: 1 },
      ...{ relays: null, secret: BOB, commitment: BOB },
    });
    return { seeds: [invitation, `Hello,\n> ${invitation}`], read: readInvitation };
  },
  async "a team's messages"() {
    const sealing = {
      key: fromHex(BOB),
      signer: masterSigner(fromHex(ALICE)),
      random: (length) => Buffer.alloc(length, 7),
    };
    const header = { kind: 'post', team: TEAM, epoch: 1 };
    const words = { title: 'May', note: '', payees: [{ row: 2, to: BOB, name: 'Bob', note: null }] };
    const post = { type: 'proposal', request: '{}', words, stance: { at: 1, declined: 'No' }, choice: null };
    const open = (bytes) => readMessage(bytes, TEAM).open(sealing.key, ProposalPost);
    return {
      // The seal stops every change to a whole message, so the content is also changed before it is sealed.
      seeds: [await writeMessage(header, post, sealing), JSON.stringify(post)],
      read: async (input, index) =>
        open(index === 0 ? input : await writeMessage(header, fromJsonText(input) ?? {}, sealing)),
    };
  },
  'address books'() {
    const named = [{ chainRid: ALICE, accountId: BOB, name: 'Bob' }];
    const notes = [{ txRid: ALICE, opIndex: 1, note: 'Rent' }];
    const content = { savedAt: 1, contacts: named, accounts: named, keys: [], notes };
    const book = JSON.stringify({ format: 'latchkey-address-book', version: 1, ...content });
    return {
      seeds: [book, gzipSync(book)],
      read: (input, index) => unpackBook(index === 0 ? gzipSync(input) : input),
    };
  },
};

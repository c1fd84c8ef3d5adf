import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { decodeTransaction, transactionRid } from '../../../main/postchain/transaction.ts';
import { openDatabase } from '../../../main/sandbox/chain/database.ts';
import { Network } from '../../../main/sandbox/network/network.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { recording } from '../../support/recordings.ts';
import { economyTwin } from './economy-twin.ts';

const steps = recording('more/staking');
const plain = (words) =>
  words.replace(/^\[[^\]]*\.rell:\d+\)\] /, '').replace(/'(?:memos|economy_chain):/, "'");
const isBlockStart = ({ operation_name }) => operation_name === '__begin_block';
const isLarge = ({ delta }) => delta >= 1_000_000_000n;

/** The recorded reward amounts are no evidence, and they shift row ids, balances and the supply. */
const COMPARED = {
  staking_rewards_for: (amount) => typeof amount,
  staking_rewards_claimable_for: (amount) => typeof amount,
  staking_get_rewards_paid: (amount) => typeof amount,
  'ft4.get_asset_balance': (balance) => (balance?.amount ?? 0n) / 1_000_000n,
  'ft4.get_all_assets': ({ data }) => data.map(({ supply, ...asset }) => asset),
  'ft4.get_transfer_details': (sides) => sides.map(({ rowid, ...side }) => side),
  'ft4.get_transfer_history': ({ data }) => ({
    hasRewards: data.some((entry) => isBlockStart(entry) && !isLarge(entry) && entry.op_index === 0),
    others: data
      .filter((entry) => entry.block_height > 0 && entry.operation_name !== 'register_account')
      .filter((entry) => !isBlockStart(entry) || isLarge(entry))
      .map(({ delta, is_input, operation_name, op_index }) => ({
        delta,
        is_input,
        operation_name,
        op_index,
      })),
  }),
  'ft4.get_all_auth_handlers': (handlers) =>
    handlers.filter(({ name }) => /^staking_|memo$/.test(name)).sort((a, b) => a.name.localeCompare(b.name)),
};

const LEFT_OUT = [
  // Compared below, for what the sandbox has of it.
  ({ name }) => name === 'rell.get_app_structure',
  // Totals for the chain's operators, which no wallet reads.
  ({ name }) => ['staking_get_rewards_start', 'staking_get_all_rewards_paid'].includes(name),
  // These are asked for by row ids, and by the ids of transactions that the node made.
  ({ name }) => name === 'ft4.get_transfer_history_entry',
  ({ step }) => ['details of a reward', 'details of a returned stake'].includes(step),
  // A stand-in's mark of a removal comes back here, while the same provider is the present one.
  ({ name, step }) =>
    name === 'staking_get_previous_delegate' && step === 'the EVM key while the end of its delegation waits',
];

function attempt(work) {
  try {
    return { answer: work() };
  } catch (error) {
    return { error: plain(error.message) };
  }
}

/** The twin, which builds the recorded blocks one by one, each at its recorded time. */
function startTwin() {
  const blocks = JSON.parse(steps.at(-1).responseBody).reverse();
  let now = blocks.shift().timestamp;
  const network = new Network(
    [economyTwin()],
    () => openDatabase(),
    () => now,
  );
  const [chain] = network.chains;
  chain.isHeld = true;
  const isNextEmpty = () => blocks[0]?.transactions.length === 1;
  return {
    chain,
    /** False if the next block has a user's transaction. */
    buildEmptyBlock() {
      if (!isNextEmpty()) return false;
      now = blocks.shift().timestamp;
      chain.runAsNode([{ name: '__begin_block', args: [chain.height] }]);
      return true;
    },
    run(bytes) {
      const rid = transactionRid(decodeTransaction(bytes), 1);
      const isRecorded = blocks.some(({ transactions }) => transactions.some((each) => each.rid === rid));
      while (isRecorded && this.buildEmptyBlock());
      if (isRecorded) now = blocks.shift().timestamp;
      chain.post(bytes);
      chain.buildBlock();
      const { status, rejectReason } = chain.status(rid);
      if (status !== 'confirmed') throw new Error(rejectReason);
      return status;
    },
    [Symbol.dispose]: () => network[Symbol.dispose](),
  };
}

function recordedEnd(at) {
  if (steps[at].status !== 200) return { error: plain(JSON.parse(steps[at].responseBody).error) };
  const ended = steps.slice(at).find(({ responseBody }) => /"(confirmed|rejected)"/.test(responseBody));
  const { status, rejectReason } = JSON.parse(ended.responseBody);
  return rejectReason ? { error: plain(rejectReason) } : { answer: status };
}

test('the economy chain gives the recorded outcomes, refusals and answers', () => {
  using twin = startTwin();
  let compared = 0;
  for (const [at, { step, method, path, status, requestBodyHex, responseBodyHex }] of steps.entries()) {
    if (method !== 'POST') continue;
    const request = fromHex(requestBodyHex);
    const [name, args] = path.startsWith('/tx/') ? [] : decodeGtv(request);
    if (LEFT_OUT.some((covers) => covers({ name, step }))) continue;
    const part = COMPARED[name] ?? ((answer) => answer);
    const recorded = name && decodeGtv(fromHex(responseBodyHex));
    const expected = !name
      ? recordedEnd(at)
      : status === 200
        ? { answer: part(recorded) }
        : { error: plain(recorded) };
    const ask = () => attempt(() => (name ? part(twin.chain.query(name, args)) : twin.run(request)));
    // The recording does not say how many empty blocks had come by the time of a query or a refusal.
    let actual = ask();
    while (!isDeepStrictEqual(actual, expected) && twin.buildEmptyBlock()) actual = ask();
    expect(actual, `${step}: ${name ?? 'transaction'}`).toEqual(expected);
    compared++;
  }
  expect(compared).toBeGreaterThan(590);
});

test('each staking operation, query, struct and enum is declared as on the recorded chain', () => {
  using twin = startTwin();
  const real = decodeGtv(fromHex(steps.find(({ step }) => step === 'app structure').responseBodyHex));
  const own = twin.chain.query('rell.get_app_structure', {}).modules.economy_chain;
  const declared = ['operations', 'queries', 'structs', 'enums'].flatMap((section) =>
    Object.keys(own[section])
      .filter((name) => !/^(?:practice_|standin_|module_args$)/.test(name))
      .map((name) => [section, name]),
  );
  for (const [section, name] of declared) {
    expect.soft(own[section][name], name).toEqual(real.modules.economy_chain[section][name]);
  }
  expect(declared.length).toBeGreaterThan(30);
});

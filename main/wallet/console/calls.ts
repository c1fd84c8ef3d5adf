import { toHex } from '../../../shared/bytes.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { ConflictError } from '../../signing/conflict-warnings.ts';
import { receiptOf } from '../../signing/outbox.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Store } from '../../store/store.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { Answers } from './answers.ts';
import { problemsOf, queryArguments, restate } from './arguments.ts';
import { latestBlocks, transactionsAt } from './blocks.ts';
import { intentOf, keptFor } from './order.ts';
import { paste } from './paste.ts';
import { Structures } from './structures.ts';

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  chains: Chains;
  transactions: Transactions;
}

export function consoleCalls({
  host,
  store,
  announce,
  chains,
  transactions,
}: Dependencies): Calls<'console'> {
  const structures = new Structures();
  const answers = new Answers(chains, host.clock);
  const structureOf = async (chainRid: ChainRid) => structures.of(await chains.open(chainRid));
  const kept = async () =>
    (await store.outbox.live()).filter(
      ({ progress, handedBack }) => progress.state === 'paused' && !handedBack,
    );

  return {
    'console.structure': ({ chainRid }) => structureOf(chainRid),
    async 'console.reread'({ chainRid }) {
      await chains.reread(chainRid);
      structures.forget(chainRid);
      announce('networks');
    },
    'console.check': async ({ chainRid, call }) => problemsOf(call, await structureOf(chainRid)),
    'console.restate': async ({ chainRid, call, at }) => restate(call, at, await structureOf(chainRid)),
    'console.paste': async ({ chainRid, line, from }) =>
      paste(line, { chainRid, from, structure: await structureOf(chainRid) }),

    'console.query': async ({ chainRid, call }) =>
      answers.ask({ chainRid, mount: call.mount, args: queryArguments(call, await structureOf(chainRid)) }),
    'console.nextPage': ({ answerId }) => answers.nextPage(answerId),
    'console.rows': ({ answerId, at, from }) => answers.rows(answerId, at, from),
    'console.copy': ({ answerId, at }) => host.desktop.copy(answers.literal(answerId, at)),

    'console.draft'(input) {
      const intent = intentOf(input, structures);
      return transactions.request(
        input.chainRid,
        intent,
        input.keepFor === null ? {} : keptFor(input.keepFor, intent),
      );
    },
    'console.kept': async ({ chainRid }) =>
      (await kept())
        .filter((entry) => entry.chainRid === chainRid)
        .sort((a, b) => b.signedAt - a.signedAt)
        .map(receiptOf),
    async 'console.copyKept'({ txRid }) {
      const entry = (await kept()).find((each) => each.txRid === txRid);
      if (!entry) throw new ConflictError('This transaction no longer waits to be posted.');
      host.desktop.copy(toHex(entry.bytes));
    },

    'console.blocks': async ({ chainRid, below }) =>
      latestBlocks((await chains.open(chainRid)).client, below),
    async 'console.block'({ chainRid, height }) {
      const chain = await chains.open(chainRid);
      return transactionsAt(chain.client, height, await structures.of(chain));
    },
  };
}

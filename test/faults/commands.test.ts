import { expect, test } from 'vitest';
import { fromHex } from '../../shared/bytes.ts';
import { filesIn, leaks } from '../support/secrets.ts';
import { terminalTreasury } from '../support/terminal.ts';
import { dice } from './dice.ts';
import { rounds } from './form.ts';
import { faultyProxy } from './proxy.ts';

const KILLS = rounds(2, 20);
const LONGEST_PAUSE_MS = 12;
/** So many requests before its first post, a command is approving and signing. */
const SIGNING = 4;

/** For each command: the line that pays `amount` to each of `ids`. The sheet takes three transactions, and has no id. */
const COMMANDS = {
  send: ({ ids }, amount) => [
    ['send', `${amount}`, 'TST', '--to', ids[0], '--id', `pay-${amount}`],
    [ids[0]],
  ],
  payout: ({ ids, file }, amount) => [
    ['payout', file('sheet.csv', ids.map((id) => `${id},${amount},TST`).join('\n'))],
    ids,
  ],
};

test.for(Object.keys(COMMANDS))(
  `%s, killed at ${KILLS} random moments and run again, pays exactly once and shows no key`,
  { timeout: 180_000 + KILLS * 60_000 },
  async (name) => {
    const random = dice(`kills of ${name}`);
    let proxy = null;
    const terminal = await terminalTreasury({
      payees: 6,
      gtx: { max_transaction_size: 700 },
      async through(url) {
        proxy = await faultyProxy(url, random);
        return proxy.url;
      },
    });
    const expected = new Map(terminal.ids.map((id) => [id, []]));

    /** A moment is a request to the node, and a pause after it. The warnings of a repeat are accepted, so the id alone must prevent it. */
    async function run(line, fatal = 0) {
      const requests = [];
      const running = terminal.run([...line, '--yes', '--accept', 'paid-before,both-may-land']);
      proxy.choose = (isPost) => {
        if (requests.push(isPost) === fatal)
          setTimeout(() => running.child.kill('SIGKILL'), LONGEST_PAUSE_MS * random.fraction());
      };
      return { ...(await running), requests };
    }

    let moments = null;
    const kills = [];
    for (let amount = 1; kills.length < KILLS; amount++) {
      expect(amount).toBeLessThan(5 + 2 * KILLS);
      const [line, payees] = COMMANDS[name](terminal, amount);
      // Most moments come before anything is signed, so two kills in three are kept to those from there on.
      const earliest = kills.length % 3 === 2 ? 1 : moments?.indexOf(true) - SIGNING;
      const first = await run(line, moments ? earliest + random.below(moments.length - earliest) : 0);
      if (first.code === 0) moments = first.requests;
      else {
        expect(first.code).toBe('SIGKILL');
        const again = await run(line);
        expect(again).toMatchObject({ code: 0 });
        const isSigned = again.err.includes('An earlier run has signed this');
        kills.push(
          isSigned ? `after ${first.requests.filter(Boolean).length} posts` : 'before the signature',
        );
      }
      for (const id of payees) expected.get(id).push(BigInt(amount) * 1_000_000n);
      expect(await Promise.all(terminal.ids.map(terminal.received))).toEqual([...expected.values()]);
      const places = [...filesIn(terminal.home), ['the output', terminal.said.join()]];
      expect(leaks([['the key', fromHex(terminal.key)]], places)).toEqual([]);
    }
    const tally = [...Map.groupBy(kills.sort(), String)].map(([when, { length }]) => `${length} ${when}`);
    console.log(`Kills of ${name}: ${tally.join(', ')}`);
  },
);

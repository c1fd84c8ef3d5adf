import { expect, test } from 'vitest';
import { fromHex } from '../../shared/bytes.ts';
import { filesIn, leaks } from '../support/secrets.ts';
import { terminalTreasury } from '../support/terminal.ts';
import { dice } from './dice.ts';
import { rounds } from './form.ts';
import { faultyProxy } from './proxy.ts';

const KILLS = rounds(2, 20);
const LONGEST_PAUSE_MS = 20;
/** From the review on, a command approves, signs and stores. */
const LONGEST_SIGNING_MS = 80;
/** These take turns. A random time would nearly always fall in the start of the process. */
const MOMENTS = ['a post', 'the review', 'a request after the first post', 'the review', 'any request'];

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

    /** The warnings of a repeat are accepted, so the id alone must prevent one. `usual` is the requests of a whole run. */
    async function run(line, moment = undefined, usual = []) {
      const running = terminal.run([...line, '--yes', '--accept', 'paid-before,both-may-land']);
      const killWithin = (time) => setTimeout(() => running.child.kill('SIGKILL'), time * random.fraction());
      const counted = {
        'a post': (requests) => requests.filter(Boolean),
        'a request after the first post': (requests) =>
          requests.slice(requests.indexOf(true) + 1 || Infinity),
        'any request': (requests) => requests,
      }[moment];
      const fatal = counted && 1 + random.below(counted(usual).length);
      const requests = [];
      proxy.choose = (isPost) => {
        requests.push(isPost);
        if (!counted || counted(requests).length < fatal) return undefined;
        killWithin(LONGEST_PAUSE_MS);
        return random.pick(['drop the request', 'never answer', undefined]);
      };
      if (moment === 'the review')
        running.child.stderr.once('readable', () => killWithin(LONGEST_SIGNING_MS));
      return { ...(await running), requests };
    }

    let usual = null;
    const kills = [];
    for (let amount = 1; kills.length < KILLS; amount++) {
      expect(amount).toBeLessThan(10 + 2 * KILLS);
      const [line, payees] = COMMANDS[name](terminal, amount);
      const first = await run(line, usual && MOMENTS[kills.length % MOMENTS.length], usual);
      // A kill counts only if the command had not ended.
      if (first.code === 0) usual = first.requests;
      else {
        expect(first.code).toBe('SIGKILL');
        const again = await run(line);
        expect(again).toMatchObject({ code: 0 });
        const isSigned = again.err.includes('An earlier run has signed this');
        const stage = first.requests.includes(true) ? 'after a post' : 'between storing and posting';
        kills.push(isSigned ? stage : 'before anything was stored');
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

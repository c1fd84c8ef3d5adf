import { expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { latchkey, prints } from '../../support/command.ts';
import { downNode, error, gtv, hang, raw, replaying, routes, startNode } from '../../support/nodes.ts';
import { recording } from '../../support/recordings.ts';
import { recordedAnswer } from '../../support/structures.ts';

const RID = '11'.repeat(32);
const query = (line, ...more) => latchkey(['query', ...line.split(' '), ...more]);
const fails = (code, cause) => ({ code, out: '', err: expect.stringContaining(cause) });

async function probe(line) {
  const { url } = await startNode(replaying(recording('rest/1-queries')));
  return query(`${line} --node ${url} --iid 0`);
}

test.each([
  ['hello', '"world"'],
  ['echo_big_integer value=5', '5L'],
  ['echo_struct value=[1,2,null]', '["label": null, "x": 1, "y": 2]'],
  ['echo_big_integer value=5 --json', '"5"'],
  ['echo_struct value=[1,2,null] --json', '{"label":null,"x":1,"y":2}'],
  ['echo_enum value=green', '"green"'],
  ['get_note name="none"', 'null'],
])("%s prints a real node's answer as a literal", async (line, result) => {
  expect(await probe(line)).toEqual(prints(`${result}\n`));
});

test("a refusal exits with 1, and shows the node's words apart", async () => {
  expect(await probe('nope')).toEqual(fails(1, 'The chain has no query named nope.'));
  expect(await probe('echo_integer')).toEqual(
    fails(1, "\nThe node's words: Query 'echo_integer' failed: Missing argument(s): value\n"),
  );
});

test("a node's words reach the terminal without control characters or links", async () => {
  const { url } = await startNode(error(400, '\x1B[2JVisit https://wallet.example/fix'));
  expect(await query(`q --node ${url} --rid ${RID}`)).toEqual(fails(1, '⟨U+001B⟩[2JVisit [link removed]'));
});

test('arguments are sent with their types, to a node and RID as people paste them', async () => {
  const node = await startNode(gtv(1));
  const where = `--node ${node.url.replace('http://', '')}/ --rid 0x${RID}`;
  await query(`q a=-1 b=2L c=x"0A" d=true e="1=2" f= ${where}`, 'g=Åsa Berg');
  expect(node.requests[0].path).toBe(`/query_gtv/${RID}`);
  expect(decodeGtv(node.requests[0].body)).toEqual([
    'q',
    { a: -1, b: 2n, c: Uint8Array.of(10), d: 1, e: '1=2', f: '', g: 'Åsa Berg' },
  ]);
});

test('plain hex is bytes where the parameter is, and a number or text elsewhere', async () => {
  const node = await startNode(gtv(recordedAnswer('ft4-1.1.0')));
  const sent = async (line) => {
    await query(`${line} --node ${node.url} --rid ${RID}`);
    return decodeGtv(node.requests.at(-1).body)[1];
  };
  expect(await sent('ft4.get_asset_balance account_id=03ab asset_id=0x0012')).toEqual({
    account_id: Uint8Array.of(3, 0xab),
    asset_id: Uint8Array.of(0, 0x12),
  });
  expect(await sent('ft4.get_asset_balances account_id=10 page_size=10 page_cursor=ABCD')).toEqual({
    account_id: Uint8Array.of(0x10),
    page_size: 10,
    page_cursor: 'ABCD',
  });
});

test('under query majority a lying node is outvoted, however the nodes are listed', async () => {
  const [a, b, c, d] = await Promise.all([999n, 5n, 5n, 5n].map((balance) => startNode(gtv(balance))));
  const line = `balance --node ${a.url} ${b.url},${c.url} --node=${d.url} --rid ${RID} --strategy query-majority`;
  expect(await query(line)).toEqual(prints('5L\n'));
});

test("the directory names the chain's nodes, if it is the pinned one", async () => {
  const node = await startNode(gtv('found'));
  const system = await startNode(
    routes({ '/brid/iid_0': raw(200, 'text/plain', 'DD'.repeat(32)), '/query_gtv/DD': gtv([node.url]) }),
  );
  const line = `q --directory ${system.url} --rid ${RID}`;
  expect(await query(line)).toEqual(prints('"found"\n'));
  expect(await query(`${line} --directory-rid ${RID}`)).toEqual(fails(1, 'belongs to another network'));
});

test('--attempts and --interval govern the retries', async () => {
  const node = await startNode(error(503, 'Busy'));
  expect(await query(`q --node ${node.url} --rid ${RID} --attempts 5 --interval 0`)).toEqual(
    fails(1, 'too busy'),
  );
  expect(node.requests).toHaveLength(5);
});

test('a node that is down or hangs is named', async () => {
  const [down, hanging] = [await downNode(), await startNode(hang)];
  const rest = `--rid ${RID} --attempts 1`;
  expect(await query(`q --node ${down.url} ${rest}`)).toEqual(fails(1, `${down.url} cannot be reached`));
  expect(await query(`q --node ${hanging.url} ${rest} --timeout 50`)).toEqual(
    fails(1, 'did not answer in time'),
  );
});

test.each([
  ['--node URL --iid 1', 2, 'Give the name of a query'],
  ['q --iid 1', 2, 'give --node or --directory'],
  ['q --node URL', 2, 'either --rid or --iid'],
  [`q --node URL --iid 1 --rid ${RID}`, 2, 'either --rid or --iid'],
  ['q --node URL --rid ABCD', 2, '--rid: A RID has 32 bytes'],
  ['q --node URL --iid one', 2, '--iid: It must be a whole number'],
  ['q --node URL?a=1 --iid 1', 2, "is not a node's address"],
  ['q --node URL --iid 1 --attempts 0', 2, '--attempts: It must be a whole number from 1'],
  ['q --node URL --iid 1 --strategy fastest', 2, 'Choose from abort-on-error'],
  ['q a --node URL --iid 1', 2, 'as KEY=VALUE'],
  ['q a=1 a=2 --node URL --iid 1', 2, 'given twice'],
  ['q a=1.5 --node URL --iid 1', 1, 'a: Not a Rell literal: GTV has no fractions'],
  ['q id=x0A --node URL --iid 1', 1, `Write 'id=x"0A"'`],
])('%s exits with %i and asks no node', async (line, code, cause) => {
  const node = await startNode(gtv(1));
  expect(await query(line.replace('URL', node.url))).toEqual(fails(code, cause));
  expect(node.requests).toEqual([]);
});

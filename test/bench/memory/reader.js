// node reader.js URL CALL: reads one reply with the built library, and prints how far that raised the resident memory.
import { existsSync, readFileSync } from 'node:fs';
import { createClient } from 'latchkey/postchain';

const [url, call] = process.argv.slice(2);
const RID = '11'.repeat(32);
const client = await createClient({ nodeUrls: url, chainRid: RID, attemptsPerEndpoint: 1, timeout: 300_000 });
const CALLS = {
  query: () => client.query('any'),
  jsonQuery: () => client.query('any'),
  blocks: () => client.blocks(),
  status: () => client.status(RID),
  proof: () => client.confirmationProof(RID),
};

/** On Linux, `maxRSS` starts at the parent's. */
function peak() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

// The first request loads `fetch`.
await client.transactionCount();
const before = process.memoryUsage.rss();
const ended = await CALLS[call]().then(
  () => 'read',
  (error) => error.name,
);
console.log(JSON.stringify({ growth: peak() - before, ended }));

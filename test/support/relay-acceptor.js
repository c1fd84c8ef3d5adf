// The Acceptor of the test cluster. A record's text says which relays refuse it, and `<RELAY>.crash` in the
// folder CONTROL kills the application in the middle of its next block.
import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { StatementSync } from 'node:sqlite';

const { RELAY, CONTROL } = process.env;

const { run } = StatementSync.prototype;
StatementSync.prototype.run = function (...values) {
  const result = run.apply(this, values);
  const order = join(CONTROL, `${RELAY}.crash`);
  if (this.sourceSQL.startsWith('INSERT INTO records') && existsSync(order)) {
    rmSync(order);
    process.kill(process.pid, 'SIGKILL');
  }
  return result;
};

const textOf = (transactions) => transactions.map(({ data }) => data.toString()).join(' | ');

export default {
  acceptBroadcastTx(_context, _address, ...transactions) {
    if (textOf(transactions).includes(`not ${RELAY}`)) throw new Error(`${RELAY} will not have it`);
  },
  rollbackTx(_context, _address, ...transactions) {
    appendFileSync(join(CONTROL, 'rollbacks'), `${RELAY}: ${textOf(transactions)}\n`);
  },
};

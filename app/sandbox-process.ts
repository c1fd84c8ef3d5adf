import { nameInWallet, startSandbox } from '../main/sandbox/sandbox.ts';
import type { RunningSandbox } from '../main/wallet/host.ts';
import type { Reply } from '../shared/contract/index.ts';
import { toFailure } from '../shared/errors.ts';

const [dataDir = '', preferredPort] = process.argv.slice(2);
const notifyParent = (reply: Reply<RunningSandbox>) => process.parentPort.postMessage(reply);

try {
  const name = nameInWallet(dataDir);
  const sandbox = await startSandbox({ name, dataDir, port: Number(preferredPort) }).catch(() =>
    startSandbox({ name, dataDir, port: 0 }),
  );
  process.parentPort.once('message', () => sandbox.close().finally(() => process.exit()));
  notifyParent({ ok: true, value: { url: sandbox.url, chains: sandbox.chains } });
} catch (error) {
  notifyParent({ ok: false, failure: toFailure(error) });
}

// Takes one step on a keychain and prints its outcome. A process finds its session bus only once, so a
// test of another bus than the suite's needs a process of its own.
import { randomBytes } from 'node:crypto';
import { keychainStore } from '../../main/vault/keychain-store.ts';
import { Vault } from '../../main/vault/vault.ts';
import { toFailure } from '../../shared/errors.ts';

const vault = new Vault({ store: keychainStore('Latchkey (test)'), random: randomBytes });
const steps = {
  status: () => vault.status(),
  create: () => vault.create().then(() => vault.createLoginKey('stored')),
  keys: () => vault.unlock().then(async () => (await vault.contents()).keys),
};
console.log(JSON.stringify(await steps[process.argv[2]]().catch(toFailure)));

import { visible } from '../../shared/text.ts';
import { type Command, UsageError } from './usage.ts';

export const help = `Usage: latchkey relay init DIR [--relays N | --host HOST…] [--name TEXT] [--port N] [--quota NAME=N…]
       latchkey relay start DIR [--acceptor FILE]
       latchkey relay application DIR [--acceptor FILE]
       latchkey relay id (--fingerprint TEXT | --address PUBKEY_HEX)
       latchkey relay verify RECEIPT --set FILE

init         Writes a folder for each relay of a new set, and relay-set.json for wallets to import
  --relays N     That many on this computer (1). It takes four to bear the loss of one
  --host HOST    Instead: one on each of these hosts
  --name TEXT    What wallets call the set
  --port N       The first port (26656). A relay takes three: for peers, RPC and ABCI
  --quota NAME=N owners (1000), bytesPerOwner (67108864) or networksPerOwner (256)
start        Runs the relay in DIR, or all that DIR holds, until it is interrupted. Each is CometBFT
             and an application, and both are started again if one ends or hangs
  --acceptor FILE  A module with your own rules for batches
application  Runs one relay's application alone, for those who run CometBFT themselves
id           Prints a scope's fingerprint, or an ed25519 key's address. Given both, their chain ID
verify       Checks a receipt against a relay set, offline

Each takes --json. With it, start and application print one line as they begin.`;

const SUBCOMMANDS = new Map<string, () => Promise<Command['run']>>([
  ['init', async () => (await import('./relay/init.ts')).init],
  ['start', async () => (await import('./relay/start.ts')).start],
  ['application', async () => (await import('./relay/application.ts')).application],
  ['id', async () => (await import('./relay/id.ts')).id],
  ['verify', async () => (await import('./relay/verify.ts')).verify],
]);

export async function run([name = '', ...args]: string[]): Promise<void> {
  const subcommand = await SUBCOMMANDS.get(name)?.();
  if (subcommand) return subcommand(args);
  const fault = name === '' ? 'Say what to do' : `There is no "relay ${visible(name)}"`;
  throw new UsageError(`${fault}. Choose from ${[...SUBCOMMANDS.keys()].join(', ')}.`);
}

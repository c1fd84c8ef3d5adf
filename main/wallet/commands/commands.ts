import type { CommandName, CommandOf, CommandResults, SigningCommand } from '../../../shared/commands.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { KeyedMutex } from '../../async/mutex.ts';
import { scan } from '../keys/scan.ts';
import { type Caller, type CommandDependencies, type Run, withProgress } from './caller.ts';
import { type ChainAddress, connect } from './connecting.ts';
import { faucet } from './faucet.ts';
import { conclude } from './following.ts';
import { mayHaveSigned, runOnce } from './once.ts';
import { payoutJob } from './payout.ts';
import { exportBooks, historyProgress, listAccounts, listBalances, listHistory } from './reading.ts';
import { sendJob } from './send.ts';
import { txJob } from './tx.ts';

type Handler<Name extends CommandName> = (
  run: Run,
  command: CommandOf<Name>,
) => Promise<CommandResults[Name]>;

const HANDLERS: { [Name in CommandName]: Handler<Name> } = {
  accounts: listAccounts,
  balance: listBalances,
  history: listHistory,
  export: exportBooks,
  send: (run, command) => runOnce(run, command, sendJob),
  tx: (run, command) => runOnce(run, command, txJob),
  payout: (run, command) => runOnce(run, command, payoutJob),
  faucet,
};

/** The commands of the command line, for a terminal that owns this wallet and for a program that is paired with it. */
export class Commands {
  readonly #deps: CommandDependencies;
  readonly #turns = new KeyedMutex();

  constructor(deps: CommandDependencies) {
    this.#deps = deps;
  }

  run<Name extends CommandName>(command: CommandOf<Name> & { name: Name }, caller: Caller) {
    const handle: Handler<Name> = HANDLERS[command.name];
    return handle({ deps: this.#deps, caller, turns: this.#turns }, command);
  }

  mayHaveSigned(command: SigningCommand): Promise<boolean> {
    return mayHaveSigned(this.#deps.store, command);
  }

  connect(address: ChainAddress) {
    return connect(this.#deps, address);
  }

  /** For a wallet whose watcher has only just been started. */
  async conclude(caller: Pick<Caller, 'signal' | 'tell'>): Promise<void> {
    const live = (await this.#deps.store.outbox.live()).map(({ txRid }) => txRid);
    return conclude({ deps: this.#deps, caller }, live);
  }

  /** Finds the keys' accounts, where no loop does. A review needs their history, to know look-alikes of earlier payees. */
  async discover(chainRid: ChainRid, withHistory: boolean, caller: Pick<Caller, 'tell'>): Promise<void> {
    const deps = this.#deps;
    // This puts the vault's keys in the place of those that an earlier run has listed.
    await deps.keyStore.unlock(undefined);
    await scan(deps, [chainRid]);
    if (!withHistory) return;
    const accounts = await deps.store.accounts.list();
    await withProgress(caller, () => historyProgress(deps, accounts), deps.sync.historyPoller.run(chainRid));
  }
}

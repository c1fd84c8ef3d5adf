import type { CommandNews } from '../../../shared/commands.ts';
import type { Share } from '../../../shared/contract/bridge.ts';
import type { CallName, Input, Output } from '../../../shared/contract/index.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { KeyedMutex } from '../../async/mutex.ts';
import type { Approvals, SigningRequest } from '../../signing/approvals.ts';
import type { Order } from '../../signing/order.ts';
import type { Services } from '../services.ts';

const PROGRESS_EVERY_MS = 200;

export class CommandError extends LatchkeyError {
  override name = 'CommandError';
}

export type CommandDependencies = Services & {
  call<Name extends CallName>(name: Name, input: Input<Name>): Promise<Output<Name>>;
};

/** Whoever runs a command: a terminal that has brought its own key, or a paired program. */
export interface Caller {
  /** The chains and the accounts that it can name. */
  chains: ChainRid[];
  shares: Share[];
  /** If not, it is told no review, and none of the user's names that it did not bring. */
  mayRead: boolean;
  /** Aborts when it no longer waits. */
  signal: AbortSignal;
  /** Ends once the wallet is unlocked. */
  unlocked?(): Promise<void>;
  /** The same order, kept to the keys that it may use. */
  restrict?(order: Order): Order;
  /** Is told which payout the command is about to sign or take up. */
  beforePayout?(id: string): Promise<void>;
  /** Ends once the request is approved and carried out. */
  approve(request: SigningRequest, approvals: Approvals): Promise<void>;
  tell(news: CommandNews): void;
}

/** One run of one command. */
export interface Run {
  deps: CommandDependencies;
  caller: Caller;
  /** By id. Two processes are kept apart by the lock on their folder. */
  turns: KeyedMutex;
}

/** Tells the caller how far some work has come, for as long as it lasts. */
export async function withProgress<Result>(
  caller: Pick<Caller, 'tell'>,
  doing: () => string,
  work: Promise<Result>,
): Promise<Result> {
  const timer = setInterval(() => caller.tell({ doing: doing() }), PROGRESS_EVERY_MS);
  return work.finally(() => clearInterval(timer));
}

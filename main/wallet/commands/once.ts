import { hash } from 'node:crypto';
import type { SigningCommand, SigningResult, Standing } from '../../../shared/commands.ts';
import { expectedFailure, isNodeFailure, LatchkeyError, toFailure } from '../../../shared/errors.ts';
import { unlessAborted } from '../../async/unless-aborted.ts';
import type { Order } from '../../signing/order.ts';
import type { Store } from '../../store/store.ts';
import type { CommandId, UsedId } from '../../store/tables/command-ids.ts';
import { quoted } from '../sheets/table.ts';
import type { Run } from './caller.ts';
import { accountsOf, type CallerAccount, labelOf, onlyAccount } from './names.ts';

class IdTakenError extends LatchkeyError {
  override name = 'IdTakenError';

  constructor(id: string) {
    super(
      `The id ${quoted(id)} has been used with other terms, or before the chain was wiped. This run has signed nothing. Repeat the first command to follow it, or choose another id.`,
    );
  }
}

/** Reviews an order and, unless this is a dry run, has it approved and signed. */
export type Sign = (order: Order) => Promise<void>;

/** A command that signs, from one account. */
export interface Job {
  /** All that decides what it does, as it was typed. */
  typed: unknown[];
  /** Asks the chain what that stands for. `begin` must store the id with what it signs, or before. */
  resolve(): Promise<{ terms: unknown[]; begin(id: CommandId, sign: Sign): Promise<void> }>;
  /** Takes up what an earlier run has left undone. */
  resume(used: UsedId, sign: Sign): Promise<void>;
  /** Ends with what was signed, or once that has stood still for so many seconds. */
  follow(used: UsedId, wait: number): Promise<Standing>;
}

function fingerprint(values: unknown[]): string {
  return hash(
    'sha256',
    JSON.stringify(values, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
  );
}

/** With no id given, a sheet is its own. The same file is another payout from another account, which ends its id. */
function idStem(command: SigningCommand): string {
  return command.id ?? `sheet-${fingerprint(['sheet' in command && command.sheet]).slice(0, 16)}-`;
}

/** Whether any run may have signed for this command. No chain is needed to tell. */
export function mayHaveSigned(store: Store, command: SigningCommand): Promise<boolean> {
  return store.commandIds.isUsed(idStem(command), command.id === undefined).catch(() => true);
}

/**
 * Signs under an id that is free, and follows what a used one has signed. It throws only if nothing is signed under
 * the id. Any other failure leaves the result unknown.
 */
export async function runOnce<Command extends SigningCommand>(
  run: Run,
  command: Command,
  jobOf: (run: Run, from: CallerAccount, command: Command) => Job | Promise<Job>,
): Promise<SigningResult> {
  const { deps, caller, turns } = run;
  const { store, chains, transactions, approvals } = deps;
  const { dryRun, wait } = command;
  const known: Pick<SigningResult, 'id' | 'repeated' | 'review'> = {
    id: command.id ?? null,
    repeated: false,
    review: null,
  };
  const unknown = (error: unknown): SigningResult => ({
    state: 'unknown',
    cause: toFailure(error),
    ...known,
  });

  async function sign(order: Order): Promise<void> {
    await caller.unlocked?.();
    const request = await unlessAborted(
      transactions.prepare(caller.restrict?.(order) ?? order),
      caller.signal,
    );
    // A request can be withdrawn before the user has seen it, so its review is a reading like any other.
    if (caller.mayRead) {
      const chain = await chains.view(order.chainRid);
      const balanceChanges = request.review.balanceChanges?.filter(({ account }) =>
        caller.shares.some(({ chainRid, accountId }) => chainRid === chain.rid && accountId === account.id),
      );
      known.review = { ...request.review, balanceChanges, chain: labelOf(chain) };
      caller.tell({ review: known.review });
    }
    if (!dryRun) await caller.approve(request, approvals);
  }

  async function signOrFollow(): Promise<SigningResult> {
    const from = onlyAccount(await accountsOf(deps, caller, command), command);
    const payer = [from.chainRid, (await chains.open(from.chainRid)).genesis, from.accountId];
    const id = command.id ?? idStem(command) + fingerprint(payer).slice(0, 8);
    const earlier = await store.commandIds.get(id);
    Object.assign(known, { id, repeated: earlier !== undefined });

    const job = await jobOf(run, from, command);
    const typed = fingerprint([...payer, ...job.typed]);
    if (earlier?.typed !== typed) {
      await caller.unlocked?.();
      const resolving = job.resolve().catch((error: unknown) => {
        // Terms that make no sense are not those that were signed.
        throw earlier && !isNodeFailure(expectedFailure(error)) ? new IdTakenError(id) : error;
      });
      const resolved = await unlessAborted(resolving, caller.signal);
      const terms = fingerprint([...payer, ...resolved.terms]);
      if (!earlier) await resolved.begin({ id, typed, terms }, sign);
      else if (earlier.terms !== terms) throw new IdTakenError(id);
    }
    if (earlier && !dryRun) await job.resume(earlier, sign);
    const used = await store.commandIds.get(id);
    if (!used) return { state: 'reviewed', cause: null, ...known };
    return { ...(await job.follow(used, dryRun ? 0 : wait)), ...known };
  }

  let hasTurn = false;
  const ended = turns.run([idStem(command)], () => {
    hasTurn = true;
    return signOrFollow().catch(async (error: unknown): Promise<SigningResult> => {
      const asked = { ...command, id: known.id ?? undefined };
      if (error instanceof IdTakenError) return { ...unknown(error), state: 'id-taken', repeated: false };
      if (!(await mayHaveSigned(store, asked))) throw error;
      return unknown(error);
    });
  });
  // While another run has the turn, that may yet sign under this id.
  return unlessAborted(ended, caller.signal).catch((error: unknown) => (hasTurn ? ended : unknown(error)));
}

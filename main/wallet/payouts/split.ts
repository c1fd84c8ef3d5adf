import * as z from 'zod';
import type { Points } from '../../../shared/contract/access.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import type { Plan } from '../../tokens/plan.ts';

/** Each entry of a history carries its whole transaction, so a large one slows every recipient's wallet. */
const MAX_PAYMENTS = 50;
const DEFAULT_MAX_BYTES = 2 ** 20;
/** Upper bounds: the chain's RID, `timeb` and `nop`; a key with its signature, or an EVM signature. */
const ENVELOPE_BYTES = 200;
const SIGNATURE_BYTES = 110;
/** A block, and the wait to hear of it. */
const TRANSACTION_MS = 5000;

const sizeLimit = z.object({ gtx: z.object({ max_transaction_size: z.int() }) });

export class PayoutRefusedError extends LatchkeyError {
  override name = 'PayoutRefusedError';
}

export interface Limits {
  maxBytes: number;
  points: Points | null;
}

export async function readLimits(chain: Chain, account: AccountId, chainTime: number): Promise<Limits> {
  const [configuration, points] = await Promise.all([
    chain.client.configuration(),
    tokensOf(chain).access.points(account, chainTime),
  ]);
  return {
    maxBytes: sizeLimit.safeParse(configuration).data?.gtx.max_transaction_size ?? DEFAULT_MAX_BYTES,
    points,
  };
}

/**
 * Groups payments, in their order, into transactions. One takes at most half of an account's points, so
 * that those of the next can be saved up before it is posted. An EVM-signed payment goes alone: its
 * signature holds apart from its transaction, so anyone could land a part of a larger one.
 */
export async function* split(
  plans: AsyncIterable<Plan>,
  { maxBytes, points }: Limits,
): AsyncIterable<Plan[]> {
  const usual = Math.min(MAX_PAYMENTS, points ? Math.floor(points.max / 2) : MAX_PAYMENTS);
  let room = Math.min(usual, points?.available ?? usual);
  let group: Plan[] = [];
  let bytes = 0;
  for await (const plan of plans) {
    const size = encodeGtv(plan.operations.map(({ name, args }) => [name, args])).length;
    const fits = (plans: Plan[], bytes: number) =>
      ENVELOPE_BYTES + bytes + signatures(plans) * SIGNATURE_BYTES <= maxBytes;
    if (!fits([plan], size))
      throw new PayoutRefusedError(
        `This chain takes transactions of ${maxBytes} bytes, too few for one payment.`,
      );
    const [first] = group;
    if (
      first &&
      (group.length >= room || isEvm(first) || isEvm(plan) || !fits([...group, plan], bytes + size))
    ) {
      yield group;
      [group, bytes, room] = [[], 0, usual];
    }
    group.push(plan);
    bytes += size;
  }
  if (group.length > 0) yield group;
}

/** How long so many payments in so many transactions take, if no point is saved up. */
export function expectedTime(payments: number, transactions: number, { points }: Limits): number {
  return payments * (points?.recoveryMs ?? 0) + transactions * TRANSACTION_MS;
}

function isEvm({ counters }: Plan): boolean {
  return counters.length > 0;
}

function signatures(plans: Plan[]): number {
  return (
    new Set(plans.flatMap(({ signers }) => signers)).size + plans.flatMap(({ messages }) => messages).length
  );
}

import { LatchkeyError } from '../../shared/errors.ts';

/** The application's result codes, which are part of the protocol. */
const REASONS = {
  malformed: [1, 'The batch is not in the form that relays take.'],
  'not-owner': [2, "The batch is not signed by its networks' owner."],
  'other-chain': [3, 'The batch is for another relay set.'],
  expired: [4, "The batch has expired. If it is new, check this computer's clock."],
  'too-distant': [5, "The batch's expiry is more than a day away. Check this computer's clock."],
  applied: [6, 'The batch has been applied already.'],
  sequence: [7, "The batch's sequence number is not the owner's next."],
  'no-such-record': [8, 'A record that the batch removes is not there. It may have been removed already.'],
  'bytes-quota': [9, 'The batch would pass the space that these relays give an owner. Remove some records.'],
  'networks-quota': [10, 'The batch would pass the number of collections that these relays give an owner.'],
  'owners-quota': [11, 'These relays take no new owners.'],
  'not-accepted': [12, "The relay's own rules refuse the batch."],
  busy: [13, 'The relay has too many batches waiting. Try again in a few minutes.'],
} as const;
export type Reason = keyof typeof REASONS;

/** The answer "yes" to a dry run. It is not 0, or CometBFT would put the batch in its mempool. */
export const WOULD_ACCEPT = 100;

export class Refusal extends LatchkeyError {
  override name = 'Refusal';
  readonly code: number;

  constructor(reason: Reason, nodeWords?: string) {
    super(REASONS[reason][1], { nodeWords });
    this.code = codeOf(reason);
  }
}

export function codeOf(reason: Reason): number {
  return REASONS[reason][0];
}

/** A relay's refusal in our words. Its own are kept only where we have none. */
export function refusalOf({ code, log }: { code: number; log: string }): Refusal {
  const known = Object.keys(REASONS)
    .filter(isReason)
    .find((reason) => codeOf(reason) === code);
  return known && known !== 'not-accepted' ? new Refusal(known) : new Refusal('not-accepted', log);
}

function isReason(name: string): name is Reason {
  return name in REASONS;
}

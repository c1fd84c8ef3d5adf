import { LatchkeyError, toFailure } from '../../../shared/errors.ts';
import { isQuorum, type RelaySet, type SetHealth } from '../../../shared/relays.ts';
import { credibleHighest, type RelayConnection, rpcsOf } from './quorum.ts';
import { RelayError, type Rpc } from './rpc.ts';

/** CometBFT can say that it has caught up while it is still this far behind, and more. */
const MAX_LAG = 10;

export class NoQuorumError extends LatchkeyError {
  override name = 'NoQuorumError';

  constructor(set: RelaySet, healthy: number) {
    super(
      `${set.name} cannot store records now: ${healthy} of its ${set.relays.length} relays ${healthy === 1 ? 'is' : 'are'} healthy, ` +
        'and it takes more than two thirds. Nothing was stored. Try again when more are back.',
    );
  }
}

/** Gives the height of a relay that is on the right chain and takes part in it. */
export async function probe(rpc: Rpc, set: RelaySet): Promise<number> {
  const { chainId, height, catchingUp } = await rpc.status();
  if (chainId !== set.chainId) throw new RelayError(rpc.relay, 'belongs to another relay set');
  if (catchingUp) throw new RelayError(rpc.relay, 'is catching up');
  return height;
}

/** Waits for every relay. A halted chain's relays all say that they are fine, so it is their number that tells. */
export async function healthOf(connection: RelayConnection): Promise<SetHealth> {
  const { set } = connection;
  const probed = await Promise.all(
    rpcsOf(connection).map((rpc) =>
      probe(rpc, set).then(
        (height) => ({ relay: rpc.relay, height, error: undefined }),
        (error: unknown) => ({ relay: rpc.relay, height: null, error }),
      ),
    ),
  );
  const tip = credibleHighest(
    set,
    probed.flatMap(({ height }) => height ?? []),
  );
  const relays = probed.map(({ relay, height, error }) => {
    const lag = tip - (height ?? tip);
    const trouble = lag > MAX_LAG ? new RelayError(relay, `is ${lag} blocks behind`) : error;
    return { name: relay.name, height, trouble: trouble ? toFailure(trouble) : null };
  });
  return { relays, canCommit: isQuorum(set, (_, index) => relays[index]?.trouble === null) };
}

/** Each relay must say so itself: one that lacks a rule, and is outvoted, would come to another state and halt. */
export async function allHave(connection: RelayConnection, feature: string): Promise<boolean> {
  const answers = await Promise.allSettled(rpcsOf(connection).map((rpc) => rpc.query('features', {})));
  return answers.every((each) => each.status === 'fulfilled' && each.value.answer.includes(feature));
}

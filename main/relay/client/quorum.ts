import { LatchkeyError } from '../../../shared/errors.ts';
import { isQuorum, type RelaySet } from '../../../shared/relays.ts';
import type { Settings } from '../../postchain/settings.ts';
import { Rpc } from './rpc.ts';

/** A relay set, and the way to it. */
export interface RelayConnection {
  set: RelaySet;
  settings: Settings;
  signal?: AbortSignal | undefined;
}

export interface QuorumResult<Answer> {
  answers: { rpc: Rpc; answer: Answer }[];
  failures: LatchkeyError[];
  isQuorum: boolean;
}

export function rpcsOf({ set, settings, signal }: RelayConnection): Rpc[] {
  return set.relays.map((relay) => new Rpc(relay, settings, signal));
}

/** Asks every relay at once. It ends with the answer that makes a quorum, so a silent relay delays nothing. */
export function askQuorum<Answer>(
  connection: RelayConnection,
  ask: (rpc: Rpc) => Promise<Answer>,
): Promise<QuorumResult<Answer>> {
  const answers: QuorumResult<Answer>['answers'] = [];
  const failures: LatchkeyError[] = [];
  return new Promise((resolve, reject) => {
    const count = () => {
      const enough = isQuorum(connection.set, (relay) => answers.some(({ rpc }) => rpc.relay === relay));
      if (enough || answers.length + failures.length === connection.set.relays.length) {
        resolve({ answers: [...answers], failures: [...failures], isQuorum: enough });
      }
    };
    for (const rpc of rpcsOf(connection)) {
      ask(rpc)
        .then(
          (answer) => answers.push({ rpc, answer }),
          (error) => (error instanceof LatchkeyError ? failures.push(error) : Promise.reject(error)),
        )
        .then(count, reject);
    }
  });
}

/** The highest value that more than a third of a set's relays reach, so that no minority can inflate it. */
export function credibleHighest({ relays }: RelaySet, values: number[]): number {
  const falling = values.toSorted((a, b) => b - a);
  return falling[Math.floor((relays.length - 1) / 3)] ?? falling.at(-1) ?? 0;
}

import { LatchkeyError } from '../../../shared/errors.ts';
import { NodeError, RequestCancelledError } from '../errors.ts';
import { exchange } from '../rest/exchange.ts';
import type { Call } from '../rest/reply.ts';
import type { Settings } from '../settings.ts';
import { Attempts, GRACE } from './attempts.ts';
import { HealthTracker } from './health.ts';
import { Latencies } from './latency.ts';
import { askMajority, simpleMajority, supermajority } from './majority.ts';
import type { FailoverRequest, Outcome } from './outcome.ts';
import { askSequentially } from './sequential.ts';
import { pause, Semaphore } from './waiting.ts';

interface NodeState {
  semaphore: Semaphore;
  /** Until when a route is asked in the older way. It is tried anew then, since nodes get updated. */
  olderUntil: Map<string | undefined, number>;
}

/** Carries calls to a set of nodes by the failover strategy, and keeps the record of their health. */
export class Connection {
  readonly settings: Settings;
  readonly health: HealthTracker;
  readonly #semaphore: Semaphore;
  readonly #nodes = new Map<string, NodeState>();
  readonly #latencies = new Latencies();

  constructor(settings: Settings) {
    this.settings = settings;
    this.health = new HealthTracker(settings);
    this.#semaphore = new Semaphore(settings.connectionPoolSize);
  }

  run<T>(call: Call<T>, nodes: readonly string[], signal?: AbortSignal): Promise<T> {
    return this.#semaphore.run((leave) => this.#failOver(call, nodes, leave, signal), signal);
  }

  /** One attempt on one node. */
  async ask<T>(node: string, call: Call<T>, signal?: AbortSignal): Promise<Outcome<T>> {
    const { clock, logger, refreshInterval } = this.settings;
    const start = clock.now();
    const { olderUntil } = this.#stateOf(node);
    const [, route] = call.path.split('/');
    const older = start < (olderUntil.get(route) ?? 0) ? call.older?.call() : undefined;
    if (older) return this.ask(node, older, signal);
    try {
      const reply = await exchange(node, call, this.settings, signal);
      const delay = clock.now() - start;
      logger.debug(`${call.body ? 'POST' : 'GET'} ${node}${call.path}: ${reply.status} in ${delay} ms`);
      if (call.older?.isNeeded(reply)) {
        const outcome = await this.ask(node, call.older.call(), signal);
        if (outcome.kind !== 'failure') olderUntil.set(route, start + refreshInterval);
        return outcome;
      }
      const answer = call.read(reply);
      this.health.answered(node, delay);
      this.health.succeeded(node);
      return { kind: 'answer', answer, voteKey: () => call.voteKey?.(answer, reply) };
    } catch (error) {
      if (error instanceof NodeError) {
        this.health.failed(error);
        logger.warn(error.message);
        return { kind: 'failure', error };
      }
      if (error instanceof RequestCancelledError || !(error instanceof LatchkeyError)) throw error;
      this.health.answered(node, clock.now() - start);
      return { kind: 'refusal', error };
    }
  }

  /** Forgets the nodes that are no longer listed. */
  keepOnly(nodes: readonly string[]): void {
    this.health.keepOnly(nodes);
    for (const node of this.#nodes.keys()) if (!nodes.includes(node)) this.#nodes.delete(node);
  }

  async #failOver<T>(
    call: Call<T>,
    nodes: readonly string[],
    leavePool: () => void,
    signal?: AbortSignal,
  ): Promise<T> {
    const { strategy, attemptsPerEndpoint, attemptInterval, clock } = this.settings;
    const isVote = call.voteKey && (call.byMajority || strategy === 'query-majority');
    const keepsToOne = strategy === 'single-endpoint' && !isVote;
    const attempts = new Attempts<T>({
      ask: (node, own) => this.#askInTurn(node, call, signal ? AbortSignal.any([own, signal]) : own),
      deadlines: (node) => (keepsToOne ? undefined : this.#deadlines(node, call)),
      onLate: (node) => {
        this.health.wasLate(node);
        // From here on only each node's own limit holds it, so a node that hangs holds up no request to another.
        leavePool();
      },
    });
    const request: FailoverRequest<T> = {
      call,
      nodes: this.health.order(nodes, call.firstNode).slice(0, keepsToOne ? 1 : undefined),
      health: this.health,
      attempts,
      rounds: attemptsPerEndpoint,
      pause: () => pause(clock, attemptInterval, signal),
    };
    const quorumOf = strategy === 'query-majority' ? supermajority : simpleMajority;
    try {
      return await (isVote
        ? askMajority(request, quorumOf(nodes.length))
        : askSequentially(request, strategy !== 'abort-on-error'));
    } finally {
      attempts.dropAll();
    }
  }

  /** Timed like the deadlines and the time-out, by the process's own timers and not by the clock of the settings. */
  #askInTurn<T>(node: string, call: Call<T>, signal: AbortSignal): Promise<Outcome<T>> {
    return this.#stateOf(node).semaphore.run(async () => {
      const start = performance.now();
      const outcome = await this.ask(node, call, signal);
      if (outcome.kind !== 'failure') this.#latencies.note(node, call, performance.now() - start);
      return outcome;
    }, signal);
  }

  #deadlines(node: string, call: Call<unknown>) {
    const { hedgeDelay, timeout } = this.settings;
    if (hedgeDelay >= timeout) return undefined;
    const expected = this.#latencies.expected(node, call);
    const late = Math.min(hedgeDelay + 2 * expected, (hedgeDelay + expected + timeout) / 2, timeout);
    return { late, overdue: Math.min(late + timeout * GRACE, timeout) };
  }

  #stateOf(node: string): NodeState {
    const state = this.#nodes.get(node) ?? {
      semaphore: new Semaphore(this.settings.connectionPoolSize),
      olderUntil: new Map(),
    };
    this.#nodes.set(node, state);
    return state;
  }
}

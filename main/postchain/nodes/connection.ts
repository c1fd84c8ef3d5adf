import { LatchkeyError } from '../../../shared/errors.ts';
import { NodeError, RequestCancelledError } from '../errors.ts';
import { exchange } from '../rest/exchange.ts';
import type { Call } from '../rest/reply.ts';
import type { Settings } from '../settings.ts';
import { HealthTracker } from './health.ts';
import { askMajority, simpleMajority, supermajority } from './majority.ts';
import type { FailoverRequest, Outcome } from './outcome.ts';
import { askSequentially } from './sequential.ts';
import { pause, Semaphore } from './waiting.ts';

/** Carries calls to a set of nodes by the failover strategy, and keeps the record of their health. */
export class Connection {
  readonly settings: Settings;
  readonly health: HealthTracker;
  readonly #semaphore: Semaphore;
  /** Until when a route of a node is asked in the older way. It is tried anew then, since nodes get updated. */
  readonly #olderUntil = new Map<string, number>();

  constructor(settings: Settings) {
    this.settings = settings;
    this.health = new HealthTracker(settings);
    this.#semaphore = new Semaphore(settings.connectionPoolSize);
  }

  run<T>(call: Call<T>, nodes: readonly string[], signal?: AbortSignal): Promise<T> {
    return this.#semaphore.run(() => this.#failOver(call, nodes, signal), signal);
  }

  /** One attempt on one node. */
  async ask<T>(node: string, call: Call<T>, signal?: AbortSignal): Promise<Outcome<T>> {
    const { clock, logger, refreshInterval } = this.settings;
    const start = clock.now();
    const route = `${node}/${call.path.split('/')[1]}`;
    const older = start < (this.#olderUntil.get(route) ?? 0) ? call.older?.call() : undefined;
    if (older) return this.ask(node, older, signal);
    try {
      const reply = await exchange(node, call, this.settings, signal);
      const delay = clock.now() - start;
      logger.debug(`${call.body ? 'POST' : 'GET'} ${node}${call.path}: ${reply.status} in ${delay} ms`);
      if (call.older?.isNeeded(reply)) {
        const outcome = await this.ask(node, call.older.call(), signal);
        if (outcome.kind !== 'failure') this.#olderUntil.set(route, start + refreshInterval);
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

  #failOver<T>(call: Call<T>, nodes: readonly string[], signal?: AbortSignal): Promise<T> {
    const { strategy, attemptsPerEndpoint, attemptInterval, clock } = this.settings;
    const isVote = call.voteKey && (call.byMajority || strategy === 'query-majority');
    const request: FailoverRequest<T> = {
      nodes: this.health
        .order(nodes, call.firstNode)
        .slice(0, strategy === 'single-endpoint' && !isVote ? 1 : undefined),
      attempts: attemptsPerEndpoint,
      ask: (node, own) =>
        this.ask(node, call, own && signal ? AbortSignal.any([own, signal]) : (own ?? signal)),
      pause: () => pause(clock, attemptInterval, signal),
    };
    if (isVote) {
      const quorumOf = strategy === 'query-majority' ? supermajority : simpleMajority;
      return askMajority(request, quorumOf(nodes.length));
    }
    return askSequentially(request, {
      triesNextOnRefusal: strategy !== 'abort-on-error',
      mayBeStale: (answer) => call.mayBeStale?.(answer) ?? false,
      isResting: (node) => this.health.isResting(node),
    });
  }
}

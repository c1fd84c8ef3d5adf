import { since } from '../../async/clock.ts';
import { InvalidSettingError, NodeError, NoMajorityError, RequestCancelledError } from '../errors.ts';
import type { Call } from '../rest/reply.ts';
import type { Logger } from '../settings.ts';
import type { Connection } from './connection.ts';
import { mayHaveBeenProcessed } from './outcome.ts';
import { plainHttpWarning, toNodeUrl } from './url.ts';
import { unlessCancelled } from './waiting.ts';

export type NodeUrls = string | readonly string[];

type Discover = (signal?: AbortSignal) => Promise<string[]>;

/** The nodes of one chain. */
export interface Pool {
  readonly connection: Connection;
  nodes(signal?: AbortSignal): Promise<readonly string[]>;
  run<T>(call: Call<T>, signal?: AbortSignal): Promise<T>;
}

export function fixedPool(connection: Connection, urls: NodeUrls): Pool {
  // A node that is listed twice must not vote twice.
  const nodes = [...new Set([urls].flat().map(toNodeUrl))];
  if (nodes.length === 0) throw new InvalidSettingError('The list of nodes is empty. Give at least one URL.');
  return { connection, nodes: async () => nodes, run: (call, signal) => connection.run(call, nodes, signal) };
}

export function warnOfPlainHttp(urls: NodeUrls, logger: Logger): void {
  for (const warning of [urls].flat().map(plainHttpWarning)) if (warning) logger.warn(warning);
}

/** Nodes that are looked up on first use, and again when the list is old or none of them serves. */
export class DiscoveredPool implements Pool {
  readonly connection: Connection;
  readonly #discover: Discover;
  #known: { nodes: string[]; at: number } | undefined;
  #lookup: Promise<string[]> | undefined;

  constructor(connection: Connection, discover: Discover) {
    this.connection = connection;
    this.#discover = discover;
  }

  async nodes(signal?: AbortSignal): Promise<readonly string[]> {
    const { clock, refreshInterval } = this.connection.settings;
    if (this.#known && since(this.#known.at, clock) < refreshInterval) return this.#known.nodes;
    return this.#refresh(signal);
  }

  async run<T>(call: Call<T>, signal?: AbortSignal): Promise<T> {
    const tried = await this.nodes(signal);
    try {
      return await this.connection.run(call, tried, signal);
    } catch (error) {
      if (!(error instanceof NodeError || error instanceof NoMajorityError)) throw error;
      const nodes = await this.#refresh(signal);
      const isSameList = nodes.length === tried.length && nodes.every((node) => tried.includes(node));
      if (isSameList || this.connection.settings.strategy === 'single-endpoint') throw error;
      return this.connection.run(call, nodes, signal).catch((later) => {
        // A new node's refusal does not undo what an old one may have taken.
        const isInDoubt = !call.voteKey && error instanceof NodeError && mayHaveBeenProcessed(error);
        throw isInDoubt && !(later instanceof RequestCancelledError) ? error : later;
      });
    }
  }

  /** Requests share one look-up. If the one that began it is cancelled, the next begins another. */
  #refresh(signal?: AbortSignal): Promise<string[]> {
    this.#lookup ??= this.#lookUp(signal).finally(() => {
      this.#lookup = undefined;
    });
    return unlessCancelled(this.#lookup, signal).catch((error) => {
      if (error instanceof RequestCancelledError && !signal?.aborted) return this.#refresh(signal);
      throw error;
    });
  }

  async #lookUp(signal?: AbortSignal): Promise<string[]> {
    const { clock, logger } = this.connection.settings;
    const before = this.#known?.nodes;
    const nodes = await this.#discover(signal).catch((error) => {
      // A chain stays usable while its directory is not.
      if (before && !signal?.aborted) return before;
      throw error;
    });
    warnOfPlainHttp(
      nodes.filter((node) => !before?.includes(node)),
      logger,
    );
    this.connection.keepOnly(nodes);
    this.#known = { nodes, at: clock.now() };
    return nodes;
  }
}

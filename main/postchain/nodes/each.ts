import type { ChainClient } from '../client.ts';
import { NodeError } from '../errors.ts';
import { GRACE } from './attempts.ts';

/**
 * Asks every node at once, each by itself. It ends at the first answer that `decides`, and does not wait out nodes
 * that hang: once most have answered the rest get as long again, and once any has, a part of the time-out.
 */
export async function askEach<T>(
  client: ChainClient,
  ask: (client: ChainClient, node: string) => Promise<T>,
  decides: (answer: T) => boolean,
): Promise<{ answers: T[]; errors: unknown[]; asked: number }> {
  const nodes = await client.nodes();
  const { hedgeDelay, timeout } = client.settings;
  const [answers, errors]: [T[], unknown[]] = [[], []];
  const [done, start] = [new AbortController(), performance.now()];
  const timers: NodeJS.Timeout[] = [];
  await new Promise<void>((resolve) => {
    const wait = (more: number) => {
      if (!done.signal.aborted) timers.push(setTimeout(resolve, performance.now() - start + more));
    };
    const take = (answer: T) => {
      answers.push(answer);
      if (decides(answer)) resolve();
      else wait(answers.length > nodes.length / 2 ? hedgeDelay : timeout * GRACE);
    };
    const fail = (error: unknown) => {
      errors.push(error);
      // A false answer, unlike a dead node, shows how long an answer takes.
      if (!(error instanceof NodeError)) wait(timeout * GRACE);
    };
    const asking = nodes.map((node) => ask(client.on(node, done), node).then(take, fail));
    void Promise.all(asking).then(() => resolve());
  });
  for (const timer of timers) clearTimeout(timer);
  done.abort();
  return { answers: [...answers], errors: [...errors], asked: nodes.length };
}

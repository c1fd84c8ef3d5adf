import { Cause, LatchkeyError } from '../../shared/errors.ts';
import type { Review, Warning } from '../../shared/review.ts';
import { tokensIfAny } from '../chain.ts';
import { momentAfter } from '../tokens/rules.ts';
import type { Draft } from './draft.ts';
import type { Delivery } from './order.ts';

const REFUSED_NOW = 'refused-now';
const LOCKS_FOR_GOOD = 'locks-for-good';

export class ForeseenRefusalError extends LatchkeyError {
  override name = 'ForeseenRefusalError';
}

/** What a chain that does not explain its refusals would make of a draft now. */
export async function forecastWarnings({ chain, body }: Draft): Promise<Warning[]> {
  const tokens = tokensIfAny(chain);
  if (!tokens?.forecast) return [];
  const { refusal, warnings } = await tokens.forecast(body, momentAfter(await chain.client.lastBlock()));
  // The outbox waits for points, and the review says so.
  if (!refusal || refusal.name === Cause.rateLimited) return warnings;
  const code = refusal.name === Cause.lastManager ? LOCKS_FOR_GOOD : REFUSED_NOW;
  return [{ code, severity: 'danger', message: refusal.message }];
}

/** What is not sent now may hold by the time that it is, so for that a warning is enough. */
export function checkForecast({ warnings }: Review, delivery: Delivery): void {
  const fault = warnings.find(
    ({ code }) => code === LOCKS_FOR_GOOD || (code === REFUSED_NOW && delivery === 'send'),
  );
  if (fault) throw new ForeseenRefusalError(fault.message);
}

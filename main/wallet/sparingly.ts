import type { Topic } from '../../shared/contract/index.ts';
import type { Clock } from '../postchain/settings.ts';
import type { Announce } from './parts.ts';

const REST_MS = 1000;

/**
 * For what the chains' loops find. Each announcement makes the window ask again, and twenty chains have
 * news many times a second. So a topic is told at once, and then at most once a second.
 */
export function sparingly(announce: Announce, clock: Clock): Announce {
  const resting = new Set<Topic>();
  const untold = new Set<Topic>();

  async function tell(topic: Topic) {
    resting.add(topic);
    while (untold.delete(topic)) {
      announce(topic);
      await clock.sleep(REST_MS);
    }
    resting.delete(topic);
  }

  return (...topics) => {
    for (const topic of topics) {
      untold.add(topic);
      if (!resting.has(topic)) void tell(topic);
    }
  };
}

import { session } from 'electron';
import type { Fetch } from '../main/postchain/settings.ts';

const HELD_LOCATION = 'x-latchkey-location';

/**
 * Chromium's `fetch`, which obeys the system proxy, in a session apart from the window's. It can follow
 * a redirect or fail on it, but not hand it back, and the client wants to judge where a node sends it.
 * So the `Location` header is hidden from Chromium, and put back afterwards.
 */
export function networkFetch(): Fetch {
  const own = session.fromPartition('network', { cache: false });
  own.webRequest.onHeadersReceived(({ responseHeaders = {} }, answer) => {
    const renamed = Object.entries(responseHeaders).map(([name, value]) => [
      name.toLowerCase() === 'location' ? HELD_LOCATION : name,
      value,
    ]);
    answer({ responseHeaders: Object.fromEntries(renamed) });
  });
  return async (url, init) => {
    const response = await own.fetch(url, init);
    const location = response.headers.get(HELD_LOCATION);
    if (location !== null) response.headers.set('location', location);
    return response;
  };
}

import { refuse } from '../chain/http-error.ts';
import { binary, chainOf, json, numberIn, type Request, type Routes, wantsBinary } from './request.ts';
import { toXml } from './xml.ts';

const REST_API_VERSION = 5;

export const nodeRoutes: Routes = {
  'GET /version': () => json({ version: REST_API_VERSION }),

  'GET /brid/:chain': (request) => ({
    type: 'text/plain; charset=utf-8',
    body: chainOf(request).definition.rid,
  }),

  'GET /blockchain/:chain/height': (request) => json({ blockHeight: chainOf(request).height }),

  'GET /blockchain/:chain/nodestate': (request) => chainOf(request) && json({ state: 'RUNNING_VALIDATOR' }),

  'GET /errors/:chain': (request) => chainOf(request) && json([]),

  'GET /config/:chain': (request) => {
    ensureFindable(request);
    const { configuration } = chainOf(request).configurationAt(numberIn(request, 'height'));
    if (wantsBinary(request)) return binary(configuration);
    return { type: 'text/xml; charset=utf-8', body: toXml(configuration) };
  },

  // Nodes from before hash version 2 lack this route, and a chain without features answers as they do.
  'GET /config/:chain/features': (request) => {
    const { features } = chainOf(request).configurationAt(numberIn(request, 'height')).configuration;
    if (!features) return { status: 404 };
    ensureFindable(request);
    return wantsBinary(request) ? binary(features) : json(features);
  },

  // The height at which the first configuration after `height` begins. Without a height, that is the first of all.
  'GET /config/:chain/next_height': (request) => {
    const after = numberIn(request, 'height') ?? -1;
    const { updates = [] } = chainOf(request).definition;
    const next = [{ height: 0 }, ...updates].find(({ height }) => height > after);
    return json(next ? { blockHeight: next.height } : null);
  },
};

/** A stand-alone node finds a configuration only by the height at which it begins. A managed one asks its directory. */
function ensureFindable(request: Request): void {
  const height = numberIn(request, 'height');
  if (height === undefined || request.network.definitions.some(({ role }) => role === 'directory')) return;
  if (chainOf(request).configurationAt(height).height !== height) refuse(400, 'Failed to find configuration');
}

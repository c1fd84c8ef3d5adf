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
    const configuration = configurationOf(request);
    if (wantsBinary(request)) return binary(configuration);
    return { type: 'text/xml; charset=utf-8', body: toXml(configuration) };
  },

  // Nodes from before hash version 2 lack this route, and a chain without features answers as they do.
  'GET /config/:chain/features': (request) => {
    const { features } = configurationOf(request);
    if (!features) return { status: 404 };
    return wantsBinary(request) ? binary(features) : json(features);
  },

  // The height at which the next configuration starts, or 0 for none.
  'GET /config/:chain/next_height': (request) => {
    const chain = chainOf(request);
    const after = numberIn(request, 'height') ?? chain.height;
    return json({ blockHeight: chain.definition.updates?.find(({ height }) => height > after)?.height ?? 0 });
  },
};

function configurationOf(request: Request) {
  return chainOf(request).configurationAt(numberIn(request, 'height')).configuration;
}

import { LatchkeyError } from '../../../shared/errors.ts';
import { decodeGtv } from '../../postchain/gtv/decode.ts';
import { fromJson } from '../../postchain/gtv/json.ts';
import { type Gtv, integer, isDict } from '../../postchain/gtv/value.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { refuse } from '../chain/http-error.ts';
import { kindOf } from '../dapp/types.ts';
import { binary, chainOf, json, type Request, type Routes } from './request.ts';

export const queryRoutes: Routes = {
  'GET /query/:chain': (request) => json(askByType(request, argumentsInUrl(request))),
  'POST /query/:chain': (request) => json(askByType(request, fromJson(request.body))),
  'GET /query_gtv/:chain': (request) => binary(askByType(request, argumentsInUrl(request))),

  'POST /query_gtv/:chain': (request) => {
    const chain = chainOf(request);
    const query = decoded(request.body);
    const [name, args, ...rest] = Array.isArray(query) ? query : [];
    if (typeof name !== 'string' || args === undefined || rest.length > 0) {
      refuse(400, 'Gtx Query must be an array with 2 elements');
    }
    if (!isDict(args)) {
      const found = `${kindOf(args)} with value ${formatLiteral(args)}`;
      refuse(400, `Query '${name}' failed: Type error: dict expected, found ${found}`);
    }
    return binary(chain.query(name, args));
  },
};

/** The query's name is the entry `type`, among its arguments. */
function askByType(request: Request, query: Gtv | undefined): Gtv {
  const chain = chainOf(request);
  if (!isDict(query)) refuse(400, "body 'body' must be object");
  const { type, ...args } = query;
  return typeof type === 'string' ? chain.query(type, args) : refuse(400, 'Missing query type');
}

/** A URL has no types: whatever looks like a boolean or a 64-bit integer is one. */
function argumentsInUrl({ search }: Request): Gtv {
  const guess = (text: string) => {
    if (text === 'true' || text === 'false') return Number(text === 'true');
    const isInteger = /^-?\d{1,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
    return isInteger ? integer(BigInt(text)) : text;
  };
  return Object.fromEntries([...search].map(([name, text]) => [name, guess(text)]));
}

function decoded(body: Uint8Array): Gtv {
  if (body.length === 0) refuse(400, 'Unexpected end of input stream.');
  try {
    return decodeGtv(body);
  } catch (error) {
    if (error instanceof LatchkeyError) refuse(400, error.message);
    throw error;
  }
}

import type { LoginTerms } from '../../../shared/contract/logins.ts';
import type { Descriptor, Rule } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { Rights } from '../../tokens/access.ts';
import type { ChainMoment } from '../../tokens/rules.ts';
import type { Tokens } from '../../tokens/tokens.ts';

export class LoginError extends LatchkeyError {
  override name = 'LoginError';
}

/** A lifetime takes the place of the configuration's own end in time. Its other rules stay. */
export async function rightsUnder(
  terms: LoginTerms,
  { access }: Tokens,
  start: ChainMoment,
): Promise<Rights> {
  if (!access.loginRights) throw new LoginError('This chain has no logins. Add a key with limits instead.');
  const suggested = await access.loginRights(terms.config, start);
  const { flags = suggested.flags, lifetimeMs } = terms;
  if (lifetimeMs === undefined) return { flags, rules: suggested.rules };

  const end: Rule = {
    variable: 'block_time',
    operator: 'lt',
    value: BigInt(start.time) + BigInt(lifetimeMs),
  };
  const isEnd = ({ variable, operator }: Rule) => variable === 'block_time' && operator.startsWith('l');
  return { flags, rules: [end, ...suggested.rules.filter((rule) => !isEnd(rule))] };
}

export function loginDescriptor(key: SignerId, rights: Rights): Descriptor {
  return { kind: 'single', signers: [key], required: 1, ...rights };
}

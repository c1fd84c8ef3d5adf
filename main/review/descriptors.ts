import { type Descriptor, MANAGE, type Rule, TRANSFER } from '../../shared/descriptors.ts';
import type { Detail, Warning } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { describeFlags } from '../tokens/rights.ts';
import type { Facts } from './facts.ts';
import { listInWords, partyDetail, signerInWords, timeInWords } from './words.ts';

const BOUNDS = { lt: 'before', le: 'until', eq: 'only at', ge: 'from', gt: 'after' };

/** "Key 1", or "any 2 of Key 1, Key 2 and key 03A1B2…9F00". */
export function holdersInWords({ signers, required }: Descriptor, facts: Facts): string {
  const names = listInWords(signers.map((signer) => signerInWords(signer, facts)));
  if (signers.length === 1) return names;
  return required === signers.length ? `${names} together` : `any ${required} of ${names}`;
}

/** "move tokens until 25 Dec 2026, 14:30 and at most 3 times". */
export function rightsInWords({ flags, rules }: Descriptor): string {
  return `${visible(describeFlags(flags))} ${listInWords(rules.map(ruleInWords))}`.trim();
}

function ruleInWords({ variable, operator, value }: Rule): string {
  switch (variable) {
    case 'block_time':
      return `${BOUNDS[operator]} ${timeInWords(value)}`;
    case 'block_height':
      return `${BOUNDS[operator]} block ${value}`;
    case 'op_count': {
      if (operator !== 'lt' && operator !== 'le') return `${BOUNDS[operator]} use number ${value}`;
      const uses = operator === 'lt' ? value - 1n : value;
      return uses === 1n ? 'once' : `at most ${uses} times`;
    }
  }
}

export function signerDetails(label: string, { signers }: Descriptor, facts: Facts): Detail[] {
  return signers.map((signer) => partyDetail(label, signer, facts));
}

/** What giving these rights risks, where a signer is not one of the user's own keys. */
export function grantWarnings({ signers, flags, rules }: Descriptor, { wallet }: Facts): Warning[] {
  if (signers.every((signer) => wallet?.keys.has(signer))) return [];
  const warnings: Warning[] = [];
  if (flags.includes(MANAGE)) {
    const message = 'This gives away control: whoever holds that key can add keys and take all the tokens.';
    warnings.push({ code: 'gives-control', severity: 'danger', message });
  } else if (flags.includes(TRANSFER)) {
    const message = "Whoever holds that key can move all of the account's tokens, in any amount.";
    warnings.push({ code: 'gives-spending', severity: 'danger', message });
  }
  if (rules.every(({ operator }) => operator === 'gt' || operator === 'ge')) {
    const message = 'This access never expires. It lasts until it is removed.';
    warnings.push({ code: 'never-expires', severity: 'caution', message });
  }
  return warnings;
}

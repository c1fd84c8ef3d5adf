import { type Callable, typeName } from '../../../shared/rell.ts';

/** All that the wallet calls. An answer's type is compared where it has no name that the chain may choose. */
const EXPECTED = [
  'operation staking_deposit_native(amount: integer, delegateTo: byte_array?)',
  'operation staking_delegate(pubkey: byte_array?)',
  'operation staking_request_withdrawal()',
  'operation staking_cancel_withdrawal()',
  'query get_chr_asset()',
  'query get_active_node_providers()',
  'query staking_get_balance(account_id: byte_array): integer',
  'query staking_get_native_balance(account_id: byte_array): integer',
  'query staking_get_balance_on_network(account_id: byte_array, network: network): integer',
  'query staking_get_current_delegate(account_id: byte_array): byte_array?',
  'query staking_get_current_delegate_on_network(account_id: byte_array, network: network): byte_array?',
  'query staking_get_next_delegation_change(account_id: byte_array)',
  'query staking_get_withdrawal_time(account_id: byte_array, network: network): integer?',
  'query staking_rewards_claimable_for(account_id: byte_array): integer',
  'query staking_get_rewards_paid(account_id: byte_array): integer',
  'query staking_get_shared_rewards_paid(account_id: byte_array, provider_pubkey: byte_array?, since: integer?): integer',
  'query staking_get_total_delegation_to(pubkey: byte_array, network: network?): integer',
  'query staking_get_current_rate(): decimal',
];

/** Staking's operations and queries have changed several times, and one that differs at all may mean something else. */
export function hasKnownStaking(callables: Callable[]): boolean {
  const declared = new Set(callables.flatMap(signaturesOf));
  return EXPECTED.every((signature) => declared.has(signature));
}

function signaturesOf({ kind, mount, parameters, result }: Callable): string[] {
  const call = `${kind} ${mount}(${parameters.map(({ name, type }) => `${name}: ${typeName(type)}`).join(', ')})`;
  return result ? [call, `${call}: ${typeName(result)}`] : [call];
}

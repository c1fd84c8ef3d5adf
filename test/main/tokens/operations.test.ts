import { describe, expect, test } from 'vitest';
import { FT4_FOLDERS, recordedChain } from '../../support/recorded-chain.ts';
import { plansOn } from '../../support/recorded-plans.ts';

const names = ({ operations }) => operations.map(({ name }) => name);
const call = (name) => ({ name, args: [] });

describe.each(FT4_FOLDERS.map(recordedChain))('on $folder', (chain) => {
  const { before } = plansOn(chain);
  const recorded = chain.transactionIn('transfer with the T key');
  const transfer = recorded.operations[1];

  test('each operation that has a handler gets its own auth, and the chain is asked once', async () => {
    const { tokens, account, context, asked } = before(recorded);
    const plan = await tokens.planOperations(account, [transfer, call('no_handler'), transfer], context);
    const authorised = recorded.operations.slice(0, 2);
    expect(plan.operations).toEqual([...authorised, call('no_handler'), ...authorised]);
    expect(asked.filter((name) => name === 'ft4.get_account_auth_descriptors')).toHaveLength(1);
  });

  test("a dapp's catch-all handler puts no auth where FT4 refuses one", async () => {
    const { tokens, account, context } = before(recorded, {
      'ft4.get_auth_handler_for_operation': () => ({ flags: [], dynamic: 0 }),
    });
    const given = ['nop', 'ft4.ras_open', 'register', 'ft4.admin.mint', 'ft4.ft_auth', 'by_hand'];
    const plan = await tokens.planOperations(account, [...given, 'play'].map(call), context);
    expect(names(plan)).toEqual([...given, 'ft4.ft_auth', 'play']);
  });
});

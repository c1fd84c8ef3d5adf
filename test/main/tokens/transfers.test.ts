import { describe, expect, test } from 'vitest';
import { SuspectMessageError } from '../../../main/tokens/ft4/messages.ts';
import { joinPlans } from '../../../main/tokens/plan.ts';
import { NoRightError } from '../../../main/tokens/rights.ts';
import { toHex } from '../../../shared/bytes.ts';
import {
  ALICE,
  addressOf,
  BOB,
  FT4_FOLDERS,
  keyOf,
  recordedChain,
  refusalsIn,
} from '../../support/recorded-chain.ts';
import { plansOn } from '../../support/recorded-plans.ts';

function transferIn({ operations }, from) {
  const [to, assetId, amount] = operations.find(({ name }) => name === 'ft4.transfer').args;
  return { from, to: toHex(to), assetId: toHex(assetId), amount };
}

describe.each(FT4_FOLDERS.map(recordedChain))('a transfer on $folder', (chain) => {
  const { confirmed, contextOf, expectAsRecorded, before } = plansOn(chain);
  const transfersIn = ({ operations }) => operations.filter(({ name }) => name === 'ft4.transfer');
  const singles = confirmed.filter((t) => transfersIn(t).length === 1 && t.signers.length <= 1);

  test('by one key or by EVM signers was recorded often', () => {
    expect(singles.length).toBeGreaterThanOrEqual(18);
    expect(singles.filter(({ signers }) => signers.length === 0)).toHaveLength(3);
  });

  test.each(singles)('is built byte for byte: $step', async (recorded) => {
    const { tokens, account, context } = before(recorded);
    expectAsRecorded(await tokens.planTransfer(transferIn(recorded, account), context), recorded);
  });

  test('is built byte for byte from recorded answers alone', async () => {
    const recorded = chain.transactionIn('transfer');
    const { tokens } = chain.tokensAt('get_transfer_details');
    const plan = await tokens.planTransfer(
      transferIn(recorded, ALICE),
      contextOf([keyOf('bob'), keyOf('alice')]),
    );
    expectAsRecorded(plan, recorded);
  });

  test.each(confirmed.filter((t) => transfersIn(t).length === 2))(
    'is built byte for byte beside another: $step',
    async (recorded) => {
      const { authoriser, account } = before(recorded);
      const plans = [];
      for (const transfer of transfersIn(recorded)) plans.push(await authoriser.authorise(account, transfer));
      expectAsRecorded(joinPlans(plans), recorded);
    },
  );

  test('of a 2 of 3 is signed by two keys, even if all three are held', async () => {
    const recorded = chain.transactionIn('multisig with all three');
    const { tokens, account, context } = before(recorded);
    const plan = await tokens.planTransfer(transferIn(recorded, account), context);
    expect(plan).toMatchObject({
      operations: recorded.operations.slice(0, 2),
      signers: [keyOf('k3'), keyOf('k1')],
    });
  });

  test('by an EVM signer has the very message that the node checks, and names the counter that it uses', async () => {
    const recorded = chain.transactionIn('signature by another key');
    const { words } = refusalsIn(chain.folder).find(({ step }) => step === recorded.step);
    const { tokens, account, context } = before(recorded);
    expect(await tokens.planTransfer(transferIn(recorded, account), context)).toMatchObject({
      messages: [{ signer: addressOf('evm2'), text: words.split('Invalid signature on message: \n')[1] }],
      counters: [{ account, descriptor: toHex(recorded.operations[0].args[1]), counter: 1, operation: 0 }],
    });
  });

  test('of a 2 of 2 that mixes a key and an address, which the chain refuses, is not planned', async () => {
    const recorded = chain.transactionIn('mixed multisig with evm_auth, both sign');
    const { tokens, account, context } = before(recorded);
    await expect(tokens.planTransfer(transferIn(recorded, account), context)).rejects.toThrow(NoRightError);
  });

  test.each([
    ['has no nonce', 'Blockchain:\n{blockchain_rid}\n\nSend 1 TST'],
    ['has a nonce of its own choosing', `Blockchain:\n{blockchain_rid}\n\n{nonce}\n\nNonce: ${BOB}`],
    ['is for another chain', `Blockchain:\n${BOB}\n\nSend 1 TST\n\nNonce: {nonce}`],
  ])('is not planned if the message that the node offers %s', async (_, template) => {
    const recorded = chain.transactionIn('transfer with evm_auth');
    const { tokens, account, context } = before(recorded, {
      'ft4.get_auth_message_template': () => template,
    });
    await expect(tokens.planTransfer(transferIn(recorded, account), context)).rejects.toThrow(
      SuspectMessageError,
    );
  });
});

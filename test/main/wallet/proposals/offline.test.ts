import { expect, test } from 'vitest';
import { sharedChain } from '../../../support/cosigners.ts';

// Chain 2 has hash version 2, and chain 3 is FT3.
test.each([1, 2, 3])(
  'a watching wallet drafts and sends what one with no network signs, on chain %i',
  async (iid) => {
    const { newWallet, openAccount, chainRid } = await sharedChain({ iid });
    const [watcher, cold] = await Promise.all([newWallet(), newWallet({ online: false })]);
    const { pay, paid, to } = await openAccount([watcher, cold], 1, { offline: true });

    const offered = await pay(watcher, 5n);
    expect(offered.offer.reason).toMatch(/holds no key of that account/);
    const { id } = await watcher.choose(offered, [cold]);
    const file = await watcher.save(id);
    await expect(cold.open(file)).rejects.toThrow(/for another chain/);
    await cold.open(file, { offline: true });

    const request = await cold.call('proposals.sign', { id });
    const { target, review } = await cold.call('approvals.show', request);
    expect(target).toEqual({ kind: 'offline', chainRid });
    expect(review.effects[0].sentence).toMatch(/^Send 5 base units of asset/);
    expect(review.effects[0].details).toContainEqual({
      label: 'To',
      kind: 'party',
      party: { id: to, name: null },
    });
    expect(review.warnings[0]).toMatchObject({
      severity: 'danger',
      message: expect.stringContaining('Not checked'),
    });
    await cold.approve(request);

    await watcher.open(await cold.save(id));
    await watcher.send(id);
    expect(await paid()).toEqual([5n]);
    expect(cold.requests).toEqual([]);
  },
);

test("offline, the requester's hash version picks a digest but hides no reading", async () => {
  const cold = await (await sharedChain()).newWallet({ online: false });
  const request = (operations) =>
    JSON.stringify({
      format: 'latchkey-request',
      version: 1,
      transaction: { chain: 'AB'.repeat(32), operations, signers: [cold.key] },
    });
  const { id } = await cold.paste(request([{ name: 'pay', args: ['["Bob", 5]'] }]), true);
  expect((await cold.proposal(id)).digest).toBeNull();
  await expect(cold.call('proposals.sign', { id })).rejects.toThrow(/which hash version/);

  const asked = await cold.call('proposals.sign', { id, hashVersion: 2 });
  const { digest, review } = await cold.call('approvals.show', asked);
  expect(review.effects[0].details.map(({ value }) => value)).toEqual(['["Bob", 5]', '"Bob"', '5']);
  expect(review.warnings.find(({ code }) => code === 'two-digests').message).toContain(
    `${digest} under version 2`,
  );
  await cold.approve(asked);
  expect(await cold.proposal(id)).toMatchObject({ state: 'complete', digest });

  const wrapped = request([{ name: 'ft4.transfer', args: ['[x"01", x"02", 5L]'] }]);
  await expect(cold.paste(wrapped, true)).rejects.toThrow(/not the ones that it takes/);
});

test('a request that has been through a chat is still the same one', async () => {
  const cold = await (await sharedChain()).newWallet({ online: false });
  const transaction = {
    chain: 'AB'.repeat(32),
    operations: [{ name: 'note', args: ['"Café"'] }],
    signers: [cold.key],
  };
  const { id } = await cold.paste(
    JSON.stringify({ format: 'latchkey-request', version: 1, transaction }),
    true,
  );
  const text = (await cold.text(id)).normalize('NFD');
  expect((await cold.paste(`\`\`\`json\n${text}\`\`\`\n`, true)).id).toBe(id);
});

import { randomBytes } from 'node:crypto';
import { verifyMessage } from 'ethers';
import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { DEFAULT_WORDS } from '../../../main/tokens/ft4/messages.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { bridgedWallet, DAPP, pairedApp } from '../../support/bridge.ts';
import { dappOn, hintOf, nextPrompt, pairedBrowser, send } from '../../support/site.ts';

const op = (name, ...args) => ({ name, args });
const refusal = (code, words) => ({ code, message: expect.stringContaining(words) });
const codesOf = ({ review }) => review.warnings.map(({ code }) => code);
const replyWith = (value) =>
  new Response(encodeGtv(value), { headers: { 'content-type': 'application/octet-stream' } });
const newKey = () => publicKeyOf(randomBytes(32));
const adding = (key, flags = ['T'], rules = null) => op('ft4.add_auth_descriptor', [0, [flags, key], rules]);

/** A site that is connected to an EVM account on Practice, whose hash version is 1. */
async function connectedSite() {
  const wallet = await bridgedWallet({ kind: 'evm' });
  const browser = await pairedBrowser(wallet);
  const site = browser.visit();
  expect(await site.connect([wallet.key])).toEqual([`0x${wallet.key.toLowerCase()}`]);
  const client = new ChainClient({ nodeUrls: wallet.nodeUrl, chainRid: wallet.chainRid });
  const dapp = dappOn(client, 1);
  const { accountId } = wallet.from;
  const sign = (asked) => site.sign(wallet.key, asked);
  return {
    ...{ wallet, browser, site, client, dapp, sign },
    textFor: (operation, counter = 0, account = accountId) => dapp.textFor(operation, account, counter),
    transfer: (amount) => op('ft4.transfer', fromHex(wallet.shop), fromHex(wallet.asset.id), amount),
    approved: (asked) => Promise.all([sign(asked), wallet.yes()]),
    /** What the user is shown, before rejecting it. */
    async shown(asked) {
      const answer = sign(asked);
      const shown = await wallet.call('approvals.show', { requestId: (await wallet.next()).requestId });
      await wallet.no();
      expect(await answer).toMatchObject({ code: 4001 });
      return shown;
    },
    async land(operation, signature, keys = []) {
      await send(client, await dapp.authorised(operation, accountId, signature), keys);
    },
  };
}

/** Has the wallet's node word an operation as a dapp's own handler might, and gives a way to write that text. */
function reword(wallet, name, words) {
  wallet.intercept = (url, init, pass) => {
    const [query, args] = url.includes('/query_gtv/') ? decodeGtv(init.body) : [];
    if (query !== 'ft4.get_auth_message_template' || args.op_name !== name) return pass();
    const template = `Blockchain:\n{blockchain_rid}\n\n${words}\n\nNonce: {nonce}`;
    return replyWith(template);
  };
  return ({ text, hints }) => ({ hints, text: text.replace(/\n\n.*\n\n/s, `\n\n${words}\n\n`) });
}

test('a review comes from the hint that rebuilds the text, and a false hint proves nothing', async () => {
  const { wallet, sign, shown, textFor, transfer } = await connectedSite();
  const [meant, decoy] = [newKey(), newKey()];
  const harmless = adding(decoy, ['T'], ['lt', 'block_time', Date.now() + 60_000]);
  const { text, hints } = await textFor(adding(meant));

  for (const given of [[], [hintOf(harmless)], ['00', 'zz', toHex(encodeGtv(['other', {}]))]])
    expect(await sign({ text, hints: given })).toEqual(refusal(-32602, 'cannot prove which key'));
  expect(await wallet.call('sites.list')).toMatchObject([
    { refusal: expect.stringContaining('cannot prove') },
  ]);
  const honest = await shown({ text, hints: [hintOf(harmless), ...hints] });
  expect(honest.review.effects[0].details).toContainEqual(
    expect.objectContaining({ party: { id: toHex(meant), name: null } }),
  );
  expect(honest.review.effects[0].sentence).toBe(
    'Let the site log in to Account 1 with a key that may move tokens',
  );
  const managing = await shown(await textFor(adding(meant, ['A', 'T'])));
  expect(managing.review.effects[0].sentence).toMatch(/^Let key \S+ manage the account/);
  expect([codesOf(honest), honest.requester]).toEqual([
    ['gives-spending', 'never-expires'],
    { name: 'dapp.example', origin: DAPP, isSite: true },
  ]);

  // Under hash version 1 the descriptor's three parts have the descriptor's nonce.
  const spread = op('ft4.add_auth_descriptor', ...adding(meant).args[0]);
  expect(await sign({ text, hints: [hintOf(spread)] })).toMatchObject({ code: -32602 });

  // The words of a small payment over the nonce of a large one, and of a login.
  const small = await textFor(transfer(1n));
  for (const real of [await textFor(transfer(900_000_000n)), { text, hints }]) {
    const mixed = small.text.slice(0, -64) + real.text.slice(-64);
    const review = await shown({ text: mixed, hints: [...small.hints, ...real.hints] });
    expect([codesOf(review), review.review.effects[0].message]).toEqual([['unproven-text'], mixed]);
  }

  const reworded = reword(wallet, 'ft4.add_auth_descriptor', 'Welcome to the game!')({ text, hints });
  expect(await sign({ text: reworded.text })).toEqual(refusal(-32602, 'cannot prove which key'));
  expect(codesOf(await shown(reworded))).toContain('gives-spending');
  expect(await wallet.signedForApps()).toEqual([]);
});

test('a hint that hash version 1 cannot tell from another is not passed off as proven', async () => {
  const { wallet, dapp, shown, textFor, transfer } = await connectedSite();
  const frame = await textFor(transfer(1n));
  const asked = {
    text: frame.text.slice(0, -64) + dapp.nonceOf(op('play', [1, 2]), 0),
    hints: [hintOf(op('play', 1, 2))],
  };
  expect(codesOf(await shown(reword(wallet, 'play', 'Make a move')(asked)))).toEqual(['unproven-text']);
  // The hint does fit the nonce, and counts where the wording spells its shape out.
  const spelled = await shown(reword(wallet, 'play', DEFAULT_WORDS)(asked));
  expect(spelled.review.effects[0].sentence).toBe('Call play');
});

test('FT4’s own wording is proven with no hint, for the counter that it was made for', async () => {
  const { wallet, sign, shown, approved, land, textFor, transfer } = await connectedSite();
  const sentenceOf = async (operation, counter?) =>
    (await shown({ text: (await textFor(operation, counter)).text })).review.effects[0].sentence;
  expect(await sentenceOf(transfer(12_500_000n))).toBe('Send 12.5 PLAY to Practice shop');
  expect(await sentenceOf(op('ft4.burn', fromHex(wallet.asset.id), 2_000_000n))).toContain('2 PLAY');
  expect(await sentenceOf(op('ft4.delete_auth_descriptor', randomBytes(32)))).toContain(
    "End one key's access",
  );
  expect(await sentenceOf(op('ft4.delete_auth_descriptors_for_signer', newKey()))).toContain(
    'End all access',
  );
  expect(codesOf(await shown(await textFor(transfer(5n), 1)))).toContain('later-counter');

  await land(transfer(5n), (await approved(await textFor(transfer(5n))))[0]);
  expect(await sign(await textFor(transfer(6n), 0))).toEqual(refusal(-32602, 'It is out of date'));

  // At counter 0 the address can still agree to join someone else's account.
  const joining = await shown(await textFor(adding(fromHex(wallet.key)), 0, wallet.shop));
  expect(joining.review.operations.map(({ name }) => name)).toEqual([
    'ft4.evm_signatures',
    'ft4.ft_auth',
    'ft4.add_auth_descriptor',
  ]);
});

test('a consent that can give an address to someone else’s account says so, with or without its hint', async () => {
  const { wallet, site, dapp, shown, textFor, transfer } = await connectedSite();
  const [{ id }] = await wallet.call('sites.list');
  const accountless = await wallet.newKey('evm');
  await wallet.call('sites.share', { id, addresses: [wallet.key, accountless], accounts: [] });
  const frame = await textFor(transfer(1n));
  const linking = (address, words) => {
    const link = op('bridge.link', fromHex(address));
    const text = frame.text.slice(0, -64) + dapp.nonceOf(link, 0);
    const asked = reword(wallet, link.name, words)({ text, hints: [hintOf(link)] });
    const worded = wallet.intercept;
    wallet.intercept = (url, init, pass) =>
      url.includes('/query_gtv/') && decodeGtv(init.body)[0] === 'rell.get_module_args'
        ? replyWith({ 'lib.ft4.core.auth': { evm_signatures_authorized_operations: [link.name] } })
        : worded(url, init, pass);
    return asked;
  };
  const dangerOf = ({ review }) => review.warnings.find(({ code }) => code === 'vouches-for-other')?.message;

  // The same text authorises the link for the address's own account, and agrees to it for any other.
  const open = linking(wallet.key, DEFAULT_WORDS);
  for (const hints of [open.hints, []])
    expect(dangerOf(await shown({ ...open, hints }))).toContain('whichever account');
  const [, alone] = await Promise.all([
    site.sign(accountless, linking(accountless, DEFAULT_WORDS)),
    wallet.yes(),
  ]);
  expect(dangerOf(alone)).toContain('whichever account');

  const { text } = linking(wallet.key, `${DEFAULT_WORDS} for {account_id}`);
  const naming = (account) => shown({ text: text.replace('{account_id}', account) });
  expect(dangerOf(await naming(wallet.shop))).toContain('does not control');
  const own = await naming(wallet.from.accountId);
  expect([own.review.effects[0].sentence, dangerOf(own)]).toEqual(['Call bridge.link', undefined]);
});

test('only a connected site gets a signature, and only for the accounts that it was given', async () => {
  const { wallet, browser, site, sign, shown, textFor, transfer } = await connectedSite();
  const asked = await textFor(transfer(1n));
  for (const [stranger, reason] of [
    [browser.visit('https://other.example'), 'not connected'],
    [browser.visit('http://dapp.example'), 'not connected'],
    [browser.visit(DAPP, 'https://other.example'), 'a frame inside another site'],
    [browser.visit('null', DAPP), 'no origin of its own'],
    [(await pairedBrowser(wallet)).visit(), 'not connected'],
  ]) {
    expect(await stranger.request('eth_accounts')).toEqual([]);
    expect(await stranger.sign(wallet.key, asked)).toEqual(refusal(4100, reason));
  }
  const frame = { origin: DAPP, top: DAPP };
  const { token } = await pairedApp(wallet);
  for (const [headers, code] of [
    [{ origin: DAPP, authorization: `Bearer ${token}` }, 'forbidden'],
    [{ origin: DAPP }, 'not-paired'],
    [{ authorization: `Bearer ${token}` }, 'not-paired'],
  ])
    expect(await browser.post('accounts', frame, headers)).toMatchObject({ error: { code } });
  expect(await site.sign(await wallet.newKey('evm'), { text: 'Hello' })).toEqual(
    refusal(4100, 'that address'),
  );

  const treasury = await wallet.register(wallet.chainRid, await wallet.newKey());
  const change = { kind: 'add', descriptor: soleOwner(wallet.key) };
  await wallet.confirm(await wallet.call('access.change', { account: treasury, change }));
  const fromTreasury = await textFor(transfer(1n), 0, treasury.accountId);
  const unproven = await textFor(transfer(1n), 500);
  for (const each of [fromTreasury, unproven])
    expect(await sign(each)).toEqual(refusal(4100, treasury.accountId));
  const [{ id }] = await wallet.call('sites.list');
  await wallet.call('sites.share', { id, addresses: [wallet.key], accounts: [treasury] });
  expect(codesOf(await shown(fromTreasury))).toContain('over-balance');

  const waiting = sign(asked);
  await wallet.next();
  await wallet.call('sites.disconnect', { id });
  for (const answer of [waiting, sign(asked)]) expect(await answer).toEqual(refusal(4100, 'not connected'));
  await wallet.restart();
  expect([await wallet.call('sites.list'), await wallet.signedForApps()]).toEqual([[], []]);
});

test('a plain message is shown whole, and nothing that FT4 would take passes as one', async () => {
  const { wallet, browser, site, dapp, sign, shown, approved, textFor, transfer } = await connectedSite();
  const signIn = (domain) =>
    `${domain} wants you to sign in with your Ethereum account:\n0x${wallet.key}\n\nNonce: a8Fk2mQz`;
  const [signature, own] = await approved({ text: signIn('dapp.example') });
  expect(verifyMessage(signIn('dapp.example'), signature).toUpperCase()).toBe(`0X${wallet.key}`);
  expect(own).toMatchObject({
    target: { kind: 'site' },
    review: {
      warnings: [],
      effects: [{ sentence: 'Sign in to dapp.example', message: signIn('dapp.example') }],
    },
  });
  for (const text of [
    'bank.example',
    'dapp.example:8443',
    'http://dapp.example',
    'dapp.example.evil.test',
  ].map(signIn))
    expect(codesOf(await shown({ text }))).toEqual(['other-domain']);
  expect(codesOf(await shown({ text: `I sell my house.\n${signIn('dapp.example')}` }))).toEqual([
    'plain-message',
  ]);
  const unencrypted = browser.visit('http://dapp.example');
  await unencrypted.connect([wallet.key]);
  const [, posing] = await Promise.all([
    unencrypted.sign(wallet.key, { text: signIn('dapp.example') }),
    wallet.yes(),
  ]);
  expect(codesOf(posing)).toEqual(['other-domain']);

  const { text } = await textFor(transfer(1n));
  const opening = await dapp.openingText(
    op('ft4.ras_open', [0, [['A', 'T'], fromHex(wallet.key)], null], null),
  );
  for (const disguised of [
    ...[text, opening.text].flatMap((each) => [
      `\uFEFF${each}`,
      ` ${each}`,
      `Welcome!\n\n${each}`,
      each.toLowerCase(),
    ]),
    `${text}\n`,
    text.replaceAll('\n', '\r\n'),
    text.replace(/.{64}$/, '3'),
    text.replace(/^.*\n.*\n\n/, ''),
  ])
    expect(await sign({ text: disguised })).toEqual(refusal(-32602, 'a part of FT4’s frame'));
  expect(await sign({ text: opening.text })).toEqual(refusal(-32602, 'cannot prove'));
  expect(await sign(opening)).toEqual(refusal(-32602, 'open already'));
  expect(await site.request('personal_sign', `0x${'ff'.repeat(20)}`, `0x${wallet.key}`)).toEqual(
    refusal(-32602, 'not text'),
  );

  for (const [order, reason] of [
    [`Create account for EVM wallet:\n${wallet.key}\n\nDisposable key:\n${toHex(newKey())}`, 'older dapps'],
    ['h'.repeat(32), 'may be a hash'],
    [`0x${'ab'.repeat(32)}`, 'may be a hash'],
    [`${'\0'.repeat(31)}d`.repeat(2), 'packed data'],
  ])
    expect(await sign({ text: order })).toEqual(refusal(-32602, reason));

  // Given bare and not as hex, or with the address first, it is the same text. Hex of hex is another, and useless.
  const answer = site.request('personal_sign', `0x${wallet.key}`, text);
  expect((await wallet.next()).summary).toBe('Send 0.000001 PLAY to Practice shop');
  await Promise.all([wallet.no(), answer]);
  const [wrapped, plain] = await approved({ text: `0x${Buffer.from(text).toString('hex')}` });
  expect(codesOf(plain)).toEqual(['plain-message']);
  expect(verifyMessage(text, wrapped).toUpperCase()).not.toBe(`0X${wallet.key}`);
});

test('what is signed for a site raises no alarm and bears its name, until a rescue disconnects it', async () => {
  const { wallet, client, site, approved, land, textFor, transfer } = await connectedSite();
  const secret = randomBytes(32);
  const login = adding(publicKeyOf(secret), ['T'], ['lt', 'block_time', Date.now() + 3_600_000]);
  await land(login, (await approved(await textFor(login)))[0], [secret]);
  const [{ logins }] = await wallet.call('sites.logins', { origin: DAPP });
  const states = async () =>
    (await wallet.activity()).flatMap(({ receipt }) => receipt?.progress.state ?? []);
  await expect.poll(states).toEqual(['confirmed', 'confirmed']);
  await send(
    client,
    [op('ft4.ft_auth', fromHex(wallet.from.accountId), fromHex(logins[0].id)), transfer(1n)],
    [secret],
  );
  await land(transfer(2n), (await approved(await textFor(transfer(2n), 1)))[0]);
  reword(wallet, 'ft4.transfer', 'The wallet’s node words it otherwise');
  const [signature, unproven] = await approved(await textFor(transfer(3n), 2));
  expect(codesOf(unproven)).toEqual(['unproven-text']);
  await land(transfer(3n), signature);
  wallet.intercept = undefined;

  const actors = async () =>
    (await wallet.movements(wallet.from)).flatMap(({ actor }) => actor?.app ?? actor?.text ?? []);
  await expect.poll(actors).toEqual([DAPP, DAPP, `The login of ${DAPP}`]);
  await wallet.call('activity.export', { account: null, period: { from: null, until: null }, format: 'csv' });
  expect(await wallet.call('alarms.list')).toEqual([]);
  expect(await wallet.activity()).toContainEqual(
    expect.objectContaining({ kind: 'receipt', actor: expect.objectContaining({ app: DAPP }) }),
  );

  expect(await wallet.call('sites.former')).toEqual([]);
  await wallet.newPhrase();
  await wallet.approve(await wallet.call('rescue.request', { leaked: [wallet.key] }));
  expect([await site.request('eth_accounts'), await wallet.call('sites.list')]).toEqual([[], []]);
  expect(await wallet.call('sites.former')).toEqual([DAPP]);
  expect((await wallet.call('sites.offers')).map(({ id }) => id)).not.toContain(wallet.key);
});

test('a chain that the wallet lacks is offered only from a network that is on', async () => {
  const { wallet, sign, textFor, transfer } = await connectedSite();
  const asked = await textFor(transfer(1n));
  const elsewhere = { text: asked.text.replace(wallet.chainRid, 'AB'.repeat(32)) };
  expect(await sign(elsewhere)).toEqual(refusal(4901, 'networks that are on'));

  await wallet.call('networks.removeChain', { chainRid: wallet.chainRid });
  const answer = sign(asked);
  const prompt = await nextPrompt(wallet);
  expect(prompt).toMatchObject({ kind: 'chain', chainRid: wallet.chainRid, network: { id: 'sandbox' } });
  await wallet.call('sites.decline', { id: prompt.id });
  expect(await answer).toMatchObject({ code: 4001 });
});

test('a registration that lands as one of its reviews claimed is confirmed quietly, and a later change of key is shown', async () => {
  const { wallet, client, site, dapp } = await connectedSite();
  const address = await wallet.newKey('evm');
  const [{ id }] = await wallet.call('sites.list');
  await wallet.call('sites.share', { id, addresses: [address], accounts: [] });
  const secret = randomBytes(32);
  const until = (time) =>
    op(
      'ft4.ras_open',
      [0, [['A', 'T'], fromHex(address)], null],
      [0, [['T'], publicKeyOf(secret)], ['lt', 'block_time', time]],
    );
  const attempts = [until(Date.now() + 3_600_000), until(Date.now() + 7_200_000)];
  let signature = null;
  for (const strategy of attempts)
    [signature] = await Promise.all([site.sign(address, await dapp.openingText(strategy)), wallet.yes()]);
  const txRid = await send(client, dapp.opening(attempts[1], address, signature), [secret]);
  for (const { outcome } of await wallet.signedForApps()) {
    const { progress } = await wallet.reaches(outcome.txRid, 'confirmed');
    expect([progress.txRid, progress.proven, progress.alterations]).toEqual([txRid, true, undefined]);
  }

  await wallet.call('accounts.refresh');
  const {
    id: accountId,
    name,
    chain,
  } = (await wallet.call('accounts.list')).find(({ keys }) => keys.includes(address));
  const account = { chainRid: wallet.chainRid, accountId };
  await expect
    .poll(() => wallet.call('access.records', { account }))
    .toMatchObject([{ app: DAPP }, { app: DAPP }]);
  const change = { kind: 'replaceMain', descriptor: soleOwner(await wallet.newKey()) };
  await wallet.confirm(await wallet.call('access.change', { account, change }));
  await expect
    .poll(() => wallet.call('sites.list'))
    .toMatchObject([{ lostAccounts: [`${name} on ${chain.name}`] }]);
});

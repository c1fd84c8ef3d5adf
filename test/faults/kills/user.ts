import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from '@playwright/test';
import { ChainClient } from '../../../main/postchain/client.ts';
import { publicKeyOf, signDigest } from '../../../main/postchain/signature.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { APPROVAL_DELAY_MS } from '../../../shared/contract/signing.ts';
import { ABANDON } from '../../support/phrases.ts';

const PATIENCE_MS = 120_000;

/** Asks until the answer is true. Unlike `expect.poll`, it gives up as soon as the app is gone. */
export async function until(isSo) {
  for (const end = Date.now() + PATIENCE_MS; !(await isSo()); await sleep(25)) {
    if (Date.now() > end) throw new Error(`This never came true: ${isSo}`);
  }
}

/** Someone with a wallet, who remembers what it has told them. The chain is on a node that outlives the app. */
export class User {
  passphrase = null;
  /** Every key that the wallet has ever listed, and that was not removed. */
  keys = new Set();
  /** What the payee has got, by the wallet's word. */
  paid = 0n;
  /** The records that the wallet has called committed, newest first. */
  records = [];

  constructor(app, node, random) {
    const { rid } = node.chains.find(({ iid }) => iid === 1);
    const client = new ChainClient({ nodeUrls: [node.url], chainRid: rid });
    Object.assign(this, { app, node, random, client, chainRid: rid, partnerKey: random.bytes() });
  }

  call(name, input) {
    return this.app.call(name, input);
  }

  /** Opens the review, and gives the approval, to be called when its time has come. */
  async read({ requestId }) {
    const { digest } = await this.call('approvals.show', { requestId });
    await sleep(APPROVAL_DELAY_MS + 10);
    return () => this.call('approvals.approve', { requestId, digest });
  }

  receipt(txRid) {
    return this.call('activity.receipt', { txRid });
  }

  confirmation(txRid) {
    return until(async () => (await this.receipt(txRid)).progress.state === 'confirmed');
  }

  async heldKeys() {
    return (await this.call('keys.list')).keys.map(({ id }) => id);
  }

  async payeeHas() {
    const asked = { account_id: fromHex(this.payee), asset_id: fromHex(this.assetId) };
    return (await this.client.query('ft4.get_asset_balance', asked))?.amount ?? 0n;
  }

  /** Reads the files themselves, past the wallet. */
  sql(query) {
    return this.app.inMain(
      (_, [file, query]) => {
        const db = new (process.getBuiltinModule('node:sqlite').DatabaseSync)(file, { readOnly: true });
        try {
          return db.prepare(query).all().flatMap(Object.values);
        } finally {
          db.close();
        }
      },
      [join(this.app.home, 'wallet.db'), query],
    );
  }

  /** Starts the app after a kill. A change of the passphrase that was cut short leaves the old one or the new. */
  async comeBack() {
    await this.app.start();
    await this.call('vault.status');
    expect(await this.sql('PRAGMA integrity_check')).toEqual(['ok']);
    expect(await this.sql('PRAGMA foreign_key_check')).toEqual([]);
    for (const id of await this.sql('SELECT id FROM keys')) this.keys.add(id);

    const unlock = async (passphrase) => {
      await this.call('vault.unlock', { passphrase: passphrase ?? '' });
      this.passphrase = (await this.call('vault.status')).hasPassphrase ? passphrase : null;
    };
    await unlock(this.passphrase).catch((error) => {
      expect(error.message).toContain('That is not the passphrase');
      return unlock(this.nextPassphrase);
    });
  }

  /** Unlocking has just opened every item of the keychain. */
  async checkNothingIsLost() {
    const { keys, damagedItems, sealedKeys } = await this.call('keys.list');
    const held = new Set(keys.map(({ id }) => id));
    expect([...this.keys].filter((id) => !held.has(id))).toEqual([]);
    expect({ damagedItems, sealedKeys }).toEqual({ damagedItems: 0, sealedKeys: 0 });
    this.keys = held;
    expect(await this.payeeHas()).toBe(this.paid);
  }

  /** Three funded accounts (a key's, an EVM key's, and a joint one with a partner) and a payee. */
  async setUp() {
    const { chainRid, node } = this;
    await this.call('vault.create', { passphrase: null });
    await this.call('keys.importPhrase', { phrase: ABANDON, chrOnly: false });
    await this.call('networks.addChain', { url: node.url, chain: chainRid, name: 'Outside' });
    const { keys, phrases } = await this.call('keys.list');
    this.phraseId = phrases[0].id;
    const derive = (kind) => this.call('keys.derive', { phraseId: this.phraseId, kind });
    const [key, evm, ownHalf, payee] = [
      ...[keys[0].id, await derive('evm')],
      ...[await derive('chromia'), await derive('chromia')],
    ];
    for (const each of [key, evm, payee]) {
      const approve = await this.read(await this.call('registration.openWithKey', { chainRid, key: each }));
      await this.confirmation((await approve()).txRid);
    }
    const signers = [ownHalf, toHex(publicKeyOf(this.partnerKey))];
    const application = { signers, required: 2, way: { kind: 'open' }, login: null };
    const propose = await this.propose(await this.call('registration.start', { chainRid, application }));
    await this.complete((await propose()).id);

    await this.call('accounts.refresh');
    const accounts = await this.call('accounts.list');
    const accountOf = (key) => ({ chainRid, accountId: accounts.find(({ keys }) => keys.includes(key)).id });
    this.payee = accountOf(payee).accountId;
    this.accounts = { key: accountOf(key), evm: accountOf(evm), joint: accountOf(ownHalf) };
    for (const { accountId } of Object.values(this.accounts)) await this.#faucet(accountId);
    await this.call('accounts.refresh');
    this.assetId = (await this.call('accounts.list')).flatMap(({ balances }) => balances)[0].asset.id;
  }

  async propose({ requestId, offer }) {
    const signers = offer.ways[0]?.signers.map(({ id }) => id) ?? [];
    return this.read(await this.call('proposals.draft', { requestId, way: 0, signers, days: 7 }));
  }

  /** The partner signs, and the proposal is sent. */
  async complete(id) {
    const { digest } = await this.call('proposals.get', { id });
    const signature = toHex(signDigest(fromHex(digest), this.partnerKey));
    await this.call('proposals.addSignature', { id, signature });
    await this.confirmation((await this.call('proposals.send', { id })).txRid);
  }

  #faucet(accountId) {
    return fetch(`${this.node.url}/sandbox/faucet/${this.chainRid}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ accountId }),
    });
  }
}

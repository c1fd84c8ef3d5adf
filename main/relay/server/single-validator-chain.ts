import * as z from 'zod';
import { toHex } from '../../../shared/bytes.ts';
import type { Validator } from '../../../shared/relays.ts';
import { ed25519PublicKey, ed25519Sign } from '../../ed25519.ts';
import { bytes } from '../../postchain/shapes.ts';
import {
  type Header,
  headerHash,
  resultsHash,
  SignedHeader,
  type TxResult,
  VOTED_FOR_BLOCK,
  validatorAddress,
  validatorsHash,
  voteBytes,
} from '../comet/block.ts';
import { merkleRoot, sha256 } from '../comet/merkle.ts';
import { type AbciResult, Application, type ApplicationOptions } from './application.ts';
import type { Database } from './database.ts';
import type { Quotas } from './state.ts';

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS identity (chainId TEXT NOT NULL, seed BLOB NOT NULL);
  CREATE TABLE IF NOT EXISTS blocks (
    height INTEGER PRIMARY KEY, signed TEXT NOT NULL, hash BLOB UNIQUE, tx BLOB)`;

const Identity = z.object({ chainId: z.string(), seed: bytes });
const BlockRow = z.object({ signed: z.string().transform((json) => SignedHeader.parse(JSON.parse(json))) });
const TransactionRow = z.object({ height: z.int(), tx: bytes });

const SUCCESS: TxResult = { code: 0, data: null, gas_wanted: '0', gas_used: '0' };
const NO_BLOCK = { hash: '', parts: { total: 0, hash: '' } };

export interface SingleValidatorOptions extends ApplicationOptions {
  /** They count only when the chain is made. */
  quotas?: Partial<Quotas> | undefined;
  random(length: number): Uint8Array;
}

/**
 * The application with one validator, which needs no consensus: each batch gets a block at once. The blocks are
 * signed as CometBFT signs them, so clients check this relay as they check any other.
 */
export class SingleValidatorChain {
  readonly app: Application;
  readonly chainId: string;
  readonly validator: Validator;
  readonly #db: Database;
  readonly #seed: Uint8Array;
  readonly #now: () => number;

  constructor(db: Database, options: SingleValidatorOptions) {
    const { random, quotas = {} } = options;
    db.define(SCHEMA);
    this.app = new Application(db, options);
    const stored = db.get(Identity, 'SELECT * FROM identity');
    const { chainId, seed } = stored ?? { chainId: `mx-local-${toHex(random(8))}`, seed: random(32) };
    this.chainId = chainId;
    this.validator = { key: toHex(ed25519PublicKey(seed)), power: 1 };
    this.#db = db;
    this.#seed = seed;
    this.#now = options.now;
    if (stored) return;
    db.atomically(() => {
      db.run('INSERT INTO identity VALUES (?, ?)', chainId, seed);
      this.app.initChain(chainId, quotas);
      this.#build();
    });
  }

  async submit(tx: Uint8Array): Promise<AbciResult> {
    let result = await this.app.checkTx(tx);
    if (result.code !== 0) return result;
    this.#db.atomically(() => {
      // Another batch may have come between while the Acceptor was asked.
      result = this.#build(tx);
      if (result.code === 0) this.#build();
    });
    return result;
  }

  /** Time stands still between blocks, so a client that wants to see an expiry pass gets a new one. */
  freshTip(): SignedHeader | undefined {
    if (Date.parse(this.block()?.header.time ?? '') + 1000 < this.#now())
      this.#db.atomically(() => void this.#build());
    return this.block();
  }

  block(height = this.app.info().height): SignedHeader | undefined {
    return this.#db.get(BlockRow, 'SELECT signed FROM blocks WHERE height = ?', height)?.signed;
  }

  transaction(hash: Uint8Array): { height: number; tx: Uint8Array } | undefined {
    return this.#db.get(TransactionRow, 'SELECT height, tx FROM blocks WHERE hash = ?', hash);
  }

  results(height: number): TxResult[] {
    const holdsBatch = this.#db.get(
      z.unknown(),
      'SELECT 1 FROM blocks WHERE height = ? AND hash NOTNULL',
      height,
    );
    return holdsBatch ? [SUCCESS] : [];
  }

  /** Makes no block for a batch that fails. */
  #build(tx?: Uint8Array): AbciResult {
    const { height: last, hash: stateHash } = this.app.info();
    const previous = this.block(last);
    const time = Math.max(this.#now(), previous ? Date.parse(previous.header.time) + 1 : 0);
    const txs = tx ? [tx] : [];
    const [result = { code: 0, log: '' }] = this.app.finalizeBlock(txs, time, last + 1).results;
    if (result.code !== 0) return result;

    const validators = validatorsHash([this.validator]);
    const header: Header = {
      version: { block: '11', app: '1' },
      chain_id: this.chainId,
      height: String(last + 1),
      time: new Date(time).toISOString(),
      last_block_id: previous?.commit.block_id ?? NO_BLOCK,
      last_commit_hash: '',
      data_hash: toHex(merkleRoot(txs.map((each) => sha256(each)))),
      validators_hash: validators,
      next_validators_hash: validators,
      consensus_hash: '',
      app_hash: toHex(stateHash),
      last_results_hash: resultsHash(this.results(last)),
      evidence_hash: '',
      proposer_address: validatorAddress(this.validator),
    };
    const row = [last + 1, JSON.stringify(this.#sign(header)), tx ? sha256(tx) : null, tx ?? null];
    this.#db.run('INSERT INTO blocks VALUES (?, ?, ?, ?)', ...row);
    this.app.commit();
    return result;
  }

  #sign(header: Header): SignedHeader {
    const commit = { height: header.height, round: 0, block_id: { ...NO_BLOCK, hash: headerHash(header) } };
    const signature = ed25519Sign(voteBytes(this.chainId, commit, header.time), this.#seed);
    const vote = {
      block_id_flag: VOTED_FOR_BLOCK,
      validator_address: header.proposer_address,
      timestamp: header.time,
      signature: Buffer.from(signature).toString('base64'),
    };
    return { header, commit: { ...commit, signatures: [vote] } };
  }
}

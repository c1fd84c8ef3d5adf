import { ensure } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import { integer } from '../dapp/types.ts';
import { infoOf } from './info.ts';
import { bytes } from './types.ts';

export const rateLimit = new Module('lib.ft3.account', 'ft3');

const state = { points: integer, last_update: integer };
const states = rateLimit.entity('rl_state', { account: bytes, ...state }, { keys: [['account']] });

export function grantFirstPoints(context: Context, account: Uint8Array): void {
  const points = infoOf(context).rate_limit_points_at_account_creation;
  context.db.create(states, { account, points, last_update: context.time });
}

export function addPoints({ db }: Context, account: Uint8Array, amount: number): void {
  const row = db.get(states, { account });
  db.update(states, row, { points: row.points + amount });
}

export function spendPoint(context: Context, account: Uint8Array): void {
  const { rate_limit_active, rate_limit_max_points: most, rate_limit_recovery_time: pause } = infoOf(context);
  if (!rate_limit_active) return;
  const row = context.db.get(states, { account });
  const elapsed = context.time - row.last_update;
  const gained = elapsed > pause ? Math.floor(elapsed / pause) : 0;
  const isFull = gained > 0 && row.points + gained > most;
  const points = isFull ? most : row.points + gained;
  ensure(points > 0);
  const last_update = isFull ? context.time : row.last_update + gained * pause;
  context.db.update(states, row, { points: points - 1, last_update });
}

rateLimit.query(
  'get_account_rate_limit_last_update',
  { account_id: bytes },
  tuple(state),
  (context, args) => {
    if (!infoOf(context).rate_limit_active) return { points: 0, last_update: 0 };
    const { points, last_update } = context.db.get(states, { account: args.account_id });
    return { points, last_update };
  },
);

rateLimit.query('get_last_timestamp', {}, integer, ({ time }) => time);

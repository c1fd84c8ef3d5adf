import { ensure } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { integer, rowid } from '../dapp/types.ts';
import { settingsOf } from './settings.ts';

export const rateLimitModel = new Module('lib.ft4.core.accounts', 'ft4');

export const pointStates = rateLimitModel.entity(
  'rl_state',
  { account: rowid, points: integer, last_update: integer },
  { keys: [['account']] },
);

type Owner = { rowid: number };

export function grantFirstPoints(context: Context, account: Owner): void {
  const points = settingsOf(context).rateLimit.points_at_account_creation;
  context.db.create(pointStates, { account: account.rowid, points, last_update: context.time });
}

export function addPoints(context: Context, account: Owner, amount: number): void {
  const { active, max_points } = settingsOf(context).rateLimit;
  if (!active) return;
  const state = context.db.get(pointStates, { account: account.rowid });
  context.db.update(pointStates, state, { points: Math.min(state.points + amount, max_points) });
}

/** Points recover with chain time, and are counted up only here, when one is needed. */
export function spendPoint(context: Context, account: Owner): void {
  const { active, max_points, recovery_time } = settingsOf(context).rateLimit;
  if (!active) return;
  const state = context.db.get(pointStates, { account: account.rowid });
  const elapsed = context.time - state.last_update;
  const gained = elapsed > recovery_time ? Math.floor(elapsed / recovery_time) : 0;
  const isCapped = gained > 0 && state.points + gained > max_points;
  const points = isCapped ? max_points : state.points + gained;
  ensure(points > 0, 'RATE LIMITED: Insufficient rate limiter points');
  context.db.update(pointStates, state, {
    points: points - 1,
    last_update: isCapped ? context.time : state.last_update + gained * recovery_time,
  });
}

/** The chain time at which some account next gains a point. */
export function nextPointAt(context: Context): number {
  const { active, max_points, recovery_time } = settingsOf(context).rateLimit;
  const times = (active ? context.db.all(pointStates) : []).flatMap(({ points, last_update }) => {
    const gained = Math.floor(Math.max(context.time - last_update - 1, 0) / recovery_time);
    return points + gained < max_points ? last_update + (gained + 1) * recovery_time + 1 : [];
  });
  return Math.min(...times);
}

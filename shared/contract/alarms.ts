import * as z from 'zod';
import { SignerId } from '../ids.ts';
import type { Actor } from './activity.ts';
import { type AccountRef, takes } from './call.ts';
import type { ChainView } from './networks.ts';

/** One change of access, one request to withdraw a stake, or all the payments of one actor. */
export interface AlarmLine {
  kind: 'access' | 'withdrawal' | 'payment';
  /** Of the alarms that it stands for. */
  ids: number[];
  title: string;
  actor: Actor;
  /** Of the latest. */
  timestamp: number;
  /** Once these are quiet, such payments raise no alarm. */
  keysToQuiet: Actor['signers'];
}

/** What was done in one account's name and not signed here, until the user has answered. */
export interface AlarmView {
  account: AccountRef;
  name: string;
  chain: ChainView;
  /** False for an account that is only watched. */
  isOwn: boolean;
  lines: AlarmLine[];
}

export const alarms = {
  'alarms.list': takes({}).gives<AlarmView[]>(),
  /** "That was me". It names the alarms that were shown, so that a newer one stays. */
  'alarms.vouch': takes({ ids: z.array(z.int()) }).gives(),
  /** A quiet key's payments raise no alarm. Its changes of access still do. */
  'alarms.setQuiet': takes({ keys: z.array(SignerId), isQuiet: z.boolean() }).gives(),
};

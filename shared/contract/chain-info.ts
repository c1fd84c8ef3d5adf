import { ChainRid } from '../ids.ts';
import { takes } from './call.ts';

/** What a chain says of itself. Nobody has checked it. */
export interface ChainInfo {
  name: string;
  website: string;
  description: string;
  /** An account starts with `atStart` points, and gets one back each `recoveryMs`. Null if there is no limit. */
  rateLimit: { max: number; recoveryMs: number; atStart: number } | null;
}

export const chainInfo = {
  /** Null for a chain whose library tells nothing. */
  'chain.info': takes({ chainRid: ChainRid }).gives<ChainInfo | null>(),
};

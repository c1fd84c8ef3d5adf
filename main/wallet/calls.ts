import type { Handlers, Topic } from '../../shared/contract/index.ts';

/** Tells the window that the answers under these topics have changed. */
export type Announce = (...topics: Topic[]) => void;

/** The handlers of the calls under some topics. */
export type Calls<Under extends Topic> = Pick<Handlers, Extract<keyof Handlers, `${Under}.${string}`>>;

import { type CallName, contract, type Handlers, type Topic } from '../../shared/contract/index.ts';
import { once } from '../../shared/once.ts';

/** Tells the window that the answers under these topics have changed. */
export type Announce = (...topics: Topic[]) => void;

/** The handlers of the calls under some topics. */
export type Calls<Under extends Topic, Except extends CallName = never> = Pick<
  Handlers,
  Exclude<Extract<CallName, `${Under}.${string}`>, Except>
>;

/** Stands in for a feature's handlers, whose code is loaded at the first call that is not among those `atOnce`. */
export function callsOnDemand<Under extends Topic, Early extends CallName = never>(
  topics: Under[],
  load: () => Promise<Calls<NoInfer<Under>, NoInfer<Early>>>,
  atOnce?: Pick<Handlers, Early>,
): Calls<Under> {
  const loaded = once<Promise<object>>(load);
  const standIns = Object.keys(contract)
    .filter((name) => topics.some((topic) => name.startsWith(`${topic}.`)))
    .map((name) => [name, async (input: unknown) => Reflect.get(await loaded(), name)(input)]);
  return { ...Object.fromEntries(standIns), ...atOnce };
}

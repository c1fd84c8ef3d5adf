import { contract, type Handlers, type Topic } from '../../shared/contract/index.ts';

/** Tells the window that the answers under these topics have changed. */
export type Announce = (...topics: Topic[]) => void;

/** The handlers of the calls under some topics. */
export type Calls<Under extends Topic> = Pick<Handlers, Extract<keyof Handlers, `${Under}.${string}`>>;

/** Stands in for a feature's handlers, whose code is loaded at the first call. Its background work cannot wait so. */
export function callsOnDemand<Under extends Topic>(
  topics: Under[],
  load: () => Promise<Calls<NoInfer<Under>>>,
): Calls<Under> {
  let loading: Promise<object> | undefined;
  const standIns = Object.keys(contract)
    .filter((name) => topics.some((topic) => name.startsWith(`${topic}.`)))
    .map((name) => [
      name,
      async (input: unknown) => {
        loading ??= load();
        return Reflect.get(await loading, name)(input);
      },
    ]);
  return Object.fromEntries(standIns);
}

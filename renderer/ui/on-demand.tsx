import { type ComponentType, useEffect, useState } from 'react';
import { once } from '../../shared/once.ts';

export type OnDemand<Props = object> = ComponentType<Props> & { preload?: () => unknown };

/**
 * A component whose code is loaded when it is first shown, or is about to be. React's own `lazy` would then hold it
 * back for 300 ms, as it does whatever follows a fallback.
 */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>): OnDemand<Props> {
  let outcome: { Shown?: ComponentType<Props>; error?: unknown } = {};
  const preload = once(async () => {
    outcome = await load().then(
      (Shown) => ({ Shown }),
      (error) => ({ error }),
    );
    return outcome;
  });
  function Loaded(props: Props) {
    const [{ Shown, error }, settle] = useState(outcome);
    useEffect(() => void preload().then(settle), []);
    if (error) throw error;
    return Shown && <Shown {...props} />;
  }
  return Object.assign(Loaded, { preload });
}

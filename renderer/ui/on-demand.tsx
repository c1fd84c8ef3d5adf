import { type ComponentType, useEffect, useState } from 'react';

/**
 * A component whose code is loaded when it is first shown. React's own `lazy` would then hold it back for 300 ms,
 * as it does whatever follows a fallback.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> {
  let loaded: ComponentType<Props> | undefined;
  return function OnDemand(props) {
    const [{ Shown, error }, settle] = useState<{ Shown?: typeof loaded; error?: unknown }>({
      Shown: loaded,
    });
    useEffect(() => {
      if (Shown) return;
      load().then(
        (component) => {
          loaded = component;
          settle({ Shown: component });
        },
        (error) => settle({ error }),
      );
    }, [Shown]);
    if (error) throw error;
    return Shown && <Shown {...props} />;
  };
}

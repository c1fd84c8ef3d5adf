import { type ComponentType, useEffect, useState } from 'react';

/**
 * A component whose code is loaded when it is first shown. React's own `lazy` would then hold it back for 300 ms,
 * as it does whatever follows a fallback.
 */
export function onDemand<Name extends string, Props extends object>(
  load: () => Promise<Record<NoInfer<Name>, ComponentType<Props>>>,
  name: Name,
): ComponentType<Props> {
  let Loaded: ComponentType<Props> | undefined;
  return function OnDemand(props) {
    const [{ Shown, error }, settle] = useState<{ Shown?: typeof Loaded; error?: unknown }>({
      Shown: Loaded,
    });
    useEffect(() => {
      if (Shown) return;
      load().then(
        (module) => {
          Loaded = module[name];
          settle({ Shown: Loaded });
        },
        (error) => settle({ error }),
      );
    }, [Shown]);
    if (error) throw error;
    return Shown && <Shown {...props} />;
  };
}

import './shell.css';
import { Lock } from 'lucide-react';
import { useState } from 'react';
import { Button } from 'react-aria-components';
import { SCREEN_GROUPS, type ScreenName } from '../../shared/screens.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAnswer } from '../api/hooks.ts';
import { useHasPassphrase } from '../api/wallet.ts';
import { NavigationContext, type Place, type Start, useNavigation } from '../navigation/navigation.ts';
import { ChainNotices } from '../networks/chain-notices.tsx';
import { Boundary } from '../ui/boundary.tsx';
import { Logo } from '../ui/logo.tsx';
import { NETWORK_KINDS } from '../ui/network.tsx';
import { SCREENS } from './screens.ts';
import { useErrands } from './use-errands.tsx';

export function Shell() {
  const [place, setPlace] = useState<Place>({ screen: 'Home' });
  const go = (screen: ScreenName, start?: Start) => setPlace({ screen, ...start });
  useErrands(go);
  const { View } = SCREENS[place.screen];
  return (
    <NavigationContext value={{ place, go }}>
      <div className="shell">
        <Sidebar />
        <main key={place.screen}>
          <Boundary>
            <View />
          </Boundary>
        </main>
      </div>
    </NavigationContext>
  );
}

function Sidebar() {
  const { place, go } = useNavigation();
  return (
    <aside className="sidebar">
      <div className="brand">
        <Logo size={26} />
        Latchkey
      </div>
      <nav aria-label="Screens" className="stack">
        {SCREEN_GROUPS.map((group) => (
          <div key={group.join()}>
            {group.map((screen) => {
              const { icon: Icon, Badge } = SCREENS[screen];
              return (
                <Button
                  key={screen}
                  className="nav-item"
                  aria-current={screen === place.screen ? 'page' : undefined}
                  onPress={() => go(screen)}
                >
                  <Icon />
                  {screen}
                  {Badge && <Badge />}
                </Button>
              );
            })}
          </div>
        ))}
      </nav>
      <ChainNotices />
      <NetworksInUse />
      {useHasPassphrase() && (
        <Button className="nav-item" onPress={() => call('vault.lock', {})}>
          <Lock />
          Lock
        </Button>
      )}
    </aside>
  );
}

function NetworksInUse() {
  const networks = useAnswer('networks.list', {}).filter(({ enabled }) => enabled);
  return (
    <ul aria-label="Networks that are on" className="networks-in-use">
      {networks.length === 0 && <li className="soft">No network is on</li>}
      {networks.map(({ id, kind, name, chains }) => {
        const { icon: Icon, label } = NETWORK_KINDS[kind];
        return (
          <li key={id} data-network={kind}>
            <Icon />
            <span className="clip grow">{kind === 'custom' ? visible(name) : label}</span>
            {chains.some(({ trouble }) => trouble) && (
              <span role="img" aria-label="Has trouble" className="dot" />
            )}
          </li>
        );
      })}
    </ul>
  );
}

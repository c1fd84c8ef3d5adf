import { UnprovenChains } from '../receipts/unproven-notice.tsx';
import './shell.css';
import { Lock } from 'lucide-react';
import { useState } from 'react';
import { Button } from 'react-aria-components';
import { SCREEN_GROUPS, type ScreenName } from '../../shared/screens.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useHasPassphrase } from '../api/wallet.ts';
import { NavigationContext, type Route, type RouteParams, useNavigation } from '../navigation/navigation.ts';
import { ChainNotices } from '../networks/chain-notices.tsx';
import { Logo } from '../ui/logo.tsx';
import { NETWORK_KINDS } from '../ui/network.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { SCREENS } from './screens.ts';
import { usePendingOpenRequests } from './use-pending-open-requests.tsx';

export function Shell() {
  const [route, setRoute] = useState<Route>({ screen: 'Home' });
  const navigate = (screen: ScreenName, params?: RouteParams) => setRoute({ screen, ...params });
  usePendingOpenRequests(navigate);
  const { View } = SCREENS[route.screen];
  return (
    <NavigationContext value={{ route, navigate }}>
      <div className="shell">
        <Sidebar />
        <main key={route.screen}>
          <QueryBoundary>
            <View />
          </QueryBoundary>
        </main>
      </div>
    </NavigationContext>
  );
}

function Sidebar() {
  const { route, navigate } = useNavigation();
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
                  aria-current={screen === route.screen ? 'page' : undefined}
                  onPress={() => navigate(screen)}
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
      <ChainNotices>
        <UnprovenChains />
      </ChainNotices>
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
  const networks = useApiQuery('networks.list', {}).filter(({ enabled }) => enabled);
  return (
    <ul aria-label="Networks that are on" className="networks-in-use">
      {networks.length === 0 && <li className="muted">No network is on</li>}
      {networks.map(({ id, kind, name, chains }) => {
        const { icon: Icon, label } = NETWORK_KINDS[kind];
        return (
          <li key={id} data-network={kind}>
            <Icon />
            <span className="truncate grow">{kind === 'custom' ? visible(name) : label}</span>
            {chains.some(({ trouble }) => trouble) && (
              <span role="img" aria-label="Has trouble" className="dot" />
            )}
          </li>
        );
      })}
    </ul>
  );
}

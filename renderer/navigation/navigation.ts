import { createContext, use } from 'react';
import type { Asset } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { ScreenName } from '../../shared/screens.ts';
import { accountKey } from '../api/wallet.ts';

/** What a screen starts with. */
export interface RouteParams {
  account?: AccountView | undefined;
  recipient?: string | undefined;
  asset?: Asset;
  payoutId?: string;
  /** The name of the contact to show. */
  contact?: string;
}

export interface Route extends RouteParams {
  screen: ScreenName;
}

export type Navigate = (screen: ScreenName, params?: RouteParams) => void;

interface Navigation {
  route: Route;
  navigate: Navigate;
  /** Makes a button lead to a screen, whose code is loaded as soon as the pointer or the keyboard is on the button. */
  linkTo(screen: ScreenName): Record<'onPress' | 'onHoverStart' | 'onFocus', () => void>;
}

export const NavigationContext = createContext<Navigation | null>(null);

export function useNavigation(): Navigation {
  const navigation = use(NavigationContext);
  if (!navigation) throw new Error('Only the screens inside the shell can navigate.');
  return navigation;
}

/** The account that the screen is about, as it now stands among those offered, and how to choose another. */
export function useChosenAccount(accounts: AccountView[]) {
  const { route, navigate } = useNavigation();
  const key = route.account && accountKey(route.account);
  const choose = (account: AccountView | undefined) => navigate(route.screen, { account });
  return [accounts.find((account) => accountKey(account) === key), choose] as const;
}

import { useQuery } from '@tanstack/react-query';
import { ArrowUpRight, BookUser, CircleHelp, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { shortId } from '../../shared/ids.ts';
import { EXTRA_SCREENS, INNER_SCREENS, MAIN_SCREENS } from '../../shared/screens.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend, useHasPassphrase } from '../api/wallet.ts';
import type { Navigate } from '../navigation/navigation.ts';
import { Identicon } from '../ui/identicon.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { ACTIONS } from './actions.tsx';
import { SCREENS } from './screens.ts';

/** Something that the search finds. */
export interface Destination {
  id: string;
  icon: ReactNode;
  title: string;
  detail: string;
  /** What else finds it. */
  words: string;
  go(): void;
}

export function useDestinations(navigate: Navigate): Destination[] {
  return [...useScreensAndActions(navigate), ...useAccountsAndContacts(navigate)];
}

function useScreensAndActions(navigate: Navigate): Destination[] {
  const { open } = useOverlays();
  const screens = [...MAIN_SCREENS, ...INNER_SCREENS, ...EXTRA_SCREENS].map((screen) => {
    const { icon: Icon, words } = SCREENS[screen];
    return { id: screen, icon: <Icon />, title: screen, detail: '', words, go: () => navigate(screen) };
  });
  const actions = ACTIONS.map(({ title, words = '', screen, dialog }) => {
    const Icon = SCREENS[screen].icon;
    function go() {
      navigate(screen);
      if (dialog) open(dialog);
    }
    return { id: title, icon: <Icon />, title, detail: screen, words, go };
  });
  const lock = {
    id: 'Lock',
    icon: <Lock />,
    title: 'Lock',
    detail: '',
    words: 'log out',
    go: () => void call('vault.lock', {}),
  };
  const help = {
    id: 'Help',
    icon: <CircleHelp />,
    title: 'Help',
    detail: '',
    words: 'guide manual glossary metamask vault',
    go: () => void call('system.showHelp', {}),
  };
  return [...screens, help, ...actions, ...(useHasPassphrase() ? [lock] : [])];
}

function useAccountsAndContacts(navigate: Navigate): Destination[] {
  const accounts = useApiQuery('accounts.list', {});
  // Typing begins at once, so the search does not wait for a long address book.
  const { data: contacts = [] } = useQuery(queryOf('contacts.list', {}));
  const { data: signers = [] } = useQuery(queryOf('contacts.signers', {}));
  const entries = [
    ...contacts.map(({ name, accountId }) => ({ name, id: accountId })),
    ...signers.filter(({ source }) => source === 'person'),
  ];
  const payers = new Map(
    accounts
      .filter(canSend)
      .toReversed()
      .map((account) => [account.chain.rid, account]),
  );
  return [
    ...[...new Map(accounts.map((account) => [account.id, account])).values()].map((account) => ({
      id: `account ${account.id}`,
      icon: <Identicon id={account.id} size={18} />,
      title: account.name,
      detail: 'Account',
      words: `account ${account.id}`,
      go: () => navigate('Home', { account }),
    })),
    ...accounts.map((account) => ({
      id: `activity ${accountKey(account)}`,
      icon: <Identicon id={account.id} size={18} />,
      title: `Activity of ${account.name}`,
      detail: account.chain.name,
      words: `${account.chain.name} ${account.id}`,
      go: () => navigate('Activity', { account }),
    })),
    ...[...Map.groupBy(entries, ({ name }) => name)].map(([name, ids]) => ({
      id: `contact ${name}`,
      icon: <BookUser />,
      title: name,
      detail: 'Contact',
      words: `contact ${ids.map(({ id }) => id).join(' ')}`,
      go: () => navigate('Contacts', { contact: name }),
    })),
    ...contacts.flatMap(({ chainRid, accountId, name }) => {
      const account = payers.get(chainRid);
      if (!account) return [];
      return {
        id: `send ${chainRid}:${accountId}`,
        icon: <ArrowUpRight />,
        title: `Send to ${name}`,
        detail: `${shortId(accountId)} on ${account.chain.name}`,
        words: `pay ${account.chain.name} ${accountId}`,
        go: () => navigate('Send', { account, recipient: accountId }),
      };
    }),
  ];
}

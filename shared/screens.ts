/** What every sidebar lists, and Ctrl+1 to 9 open. */
export const MAIN_SCREENS = [
  'Home',
  'Activity',
  'Approvals',
  'Staking',
  'Contacts',
  'Teams',
  'Connected apps',
  'Access',
  'Settings',
] as const;

/** These join the sidebar, below the others, once they have been used. The Console comes with developer mode. */
export const EXTRA_SCREENS = ['Payouts', 'Relays', 'Console'] as const;
export type ExtraScreen = (typeof EXTRA_SCREENS)[number];

/** These are in no sidebar: a button, a tab or a menu leads to them. */
export const INNER_SCREENS = ['Send', 'Receive', 'Assets', 'Keys', 'Networks'] as const;

export type ScreenName = (typeof MAIN_SCREENS | typeof EXTRA_SCREENS | typeof INNER_SCREENS)[number];

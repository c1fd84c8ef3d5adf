/** As the sidebar and the View menu list them: the everyday screens, then those that look after the wallet. */
export const SCREEN_GROUPS = [
  ['Home', 'Send', 'Receive', 'Payouts', 'Activity', 'Assets', 'Approvals', 'Access', 'Relays'],
  ['Staking', 'Keys', 'Networks', 'Console', 'Settings'],
] as const;

export type ScreenName = (typeof SCREEN_GROUPS)[number][number];

import type { ReactNode } from 'react';
import type { ScreenName } from '../../shared/screens.ts';
import { StepDialog } from '../ui/dialog.tsx';
import { onDemand } from '../ui/on-demand.tsx';

const OpenAccount = onDemand(
  async () => (await import('../access/registration/open-account-dialog.tsx')).OpenAccountDialog,
);
const Watch = onDemand(async () => (await import('../home/watch-form.tsx')).WatchDialog);
const AddContact = onDemand(async () => (await import('../contacts/add-dialog.tsx')).AddContactDialog);
const CheckUp = onDemand(async () => (await import('../access/check-up-dialog.tsx')).CheckUpDialog);
const Rescue = onDemand(async () => (await import('../rescue/rescue-dialog.tsx')).RescueDialog);
const NewPhrase = onDemand(async () => (await import('../phrase/new-phrase.tsx')).NewPhrase);
const SaveBackup = onDemand(async () => (await import('../backup/backup.tsx')).SaveBackupDialog);
const Restore = onDemand(async () => (await import('../backup/backup.tsx')).RestoreForm);
const NewTeam = onDemand(async () => (await import('../teams/new-team-dialogs.tsx')).NewTeamDialog);
const JoinTeam = onDemand(async () => (await import('../teams/new-team-dialogs.tsx')).JoinTeamDialog);
const AddChain = onDemand(async () => (await import('../networks/add-chain-dialog.tsx')).AddChainDialog);
const AddNetwork = onDemand(
  async () => (await import('../networks/add-network-dialog.tsx')).AddNetworkDialog,
);

interface Action {
  title: string;
  /** Other words that the search finds it by. */
  words?: string;
  screen: ScreenName;
  /** Opens over the screen. An action that needs an account or another choice first has none, and starts on the screen. */
  dialog?: ReactNode;
}

export const ACTIONS: Action[] = [
  { title: 'Pay many', words: 'payout payroll airdrop sheet CSV', screen: 'Payouts' },
  { title: 'Broadcast', words: 'publish record', screen: 'Relays' },
  { title: 'Make a payment link', words: 'request invoice', screen: 'Receive' },
  { title: 'Open an account', words: 'new create add register', screen: 'Home', dialog: <OpenAccount /> },
  { title: 'New joint account', words: 'multisig create', screen: 'Home', dialog: <OpenAccount isJoint /> },
  { title: 'Watch an account', words: 'follow', screen: 'Home', dialog: <Watch /> },
  { title: 'Rename an account', screen: 'Home' },
  { title: 'Get practice tokens', words: 'faucet', screen: 'Home' },
  { title: 'Move to another chain', words: 'bridge cross-chain', screen: 'Send' },
  { title: 'Hide, mint or burn an asset', words: 'token register', screen: 'Assets' },
  { title: 'Export the history', words: 'CSV tax statement PDF', screen: 'Activity' },
  { title: 'Check a receipt', words: 'proof verify', screen: 'Activity' },
  { title: 'Open a request', words: 'proposal file co-sign', screen: 'Approvals' },
  { title: 'Add a contact', words: 'new import address book', screen: 'Contacts', dialog: <AddContact /> },
  { title: 'New team', words: 'create', screen: 'Teams', dialog: <NewTeam /> },
  { title: 'Join a team', words: 'invitation', screen: 'Teams', dialog: <JoinTeam /> },
  { title: 'Set up the extension', words: 'browser connect dapp MetaMask', screen: 'Connected apps' },
  { title: 'Give access', words: 'add key login share', screen: 'Access' },
  { title: 'Check-up', words: 'security safety', screen: 'Access', dialog: <CheckUp /> },
  { title: 'A key has leaked', words: 'rescue stolen hacked', screen: 'Keys', dialog: <Rescue /> },
  { title: 'Import a phrase or a key', words: 'seed private MetaMask Vault', screen: 'Keys' },
  { title: 'Reveal a phrase or a key', words: 'seed private export', screen: 'Keys' },
  {
    title: 'New recovery phrase',
    words: 'seed create',
    screen: 'Keys',
    dialog: <StepDialog title="New recovery phrase" step={NewPhrase} />,
  },
  { title: 'Connect a browser wallet', words: 'MetaMask hardware Ledger Trezor', screen: 'Keys' },
  { title: 'Save a backup', screen: 'Keys', dialog: <SaveBackup /> },
  {
    title: 'Restore a backup',
    screen: 'Keys',
    dialog: <StepDialog title="Restore a backup" step={Restore} />,
  },
  { title: 'Set or change the passphrase', words: 'password', screen: 'Settings' },
  { title: 'Change the theme', words: 'dark light', screen: 'Settings' },
  { title: 'Add a chain', screen: 'Networks', dialog: <AddChain /> },
  { title: 'Add a network', words: 'node', screen: 'Networks', dialog: <AddNetwork /> },
];

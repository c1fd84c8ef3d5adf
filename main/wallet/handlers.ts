import type { Handlers } from '../../shared/contract/index.ts';
import type { BackgroundTasks } from '../async/background-tasks.ts';
import { accountCalls } from './accounts/calls.ts';
import { alarmCalls } from './alarms/calls.ts';
import { approvalCalls } from './approvals/calls.ts';
import { attentionCalls } from './attention/calls.ts';
import { callsOnDemand } from './calls.ts';
import { crossChainCalls } from './cross-chain/calls.ts';
import { activityCalls } from './history/calls.ts';
import { listKeys } from './keys/list.ts';
import { vaultCalls } from './keys/vault-calls.ts';
import { networkCalls } from './networks/calls.ts';
import { listPayrolls } from './payouts/payrolls.ts';
import { listProposals } from './proposals/view.ts';
import { listRegistrations } from './registration/list.ts';
import { listSteps } from './rescue/steps.ts';
import type { Services } from './services.ts';
import { settingsCalls } from './settings/calls.ts';
import type { Bridge } from './wallet.ts';

interface Dependencies extends Services {
  background: BackgroundTasks;
  followSandbox(): Promise<boolean>;
}

/** The whole contract. Only what Home asks is loaded at the launch. */
export function handlersOf(deps: Dependencies, bridge: Bridge): Handlers {
  return {
    ...vaultCalls(deps),
    ...settingsCalls(deps),
    ...networkCalls(deps),
    ...accountCalls(deps),
    ...activityCalls(deps),
    ...crossChainCalls(deps),
    ...attentionCalls(deps),
    ...alarmCalls(deps),
    ...approvalCalls(deps),
    ...bridge.calls,
    ...callsOnDemand(['keys'], async () => (await import('./keys/calls.ts')).keyCalls(deps), {
      'keys.list': () => listKeys(deps),
    }),
    ...callsOnDemand(
      ['registration'],
      async () => (await import('./registration/calls.ts')).registrationCalls(deps),
      {
        'registration.list': () => listRegistrations(deps),
      },
    ),
    ...callsOnDemand(['payouts'], async () => (await import('./payouts/calls.ts')).payoutCalls(deps), {
      'payouts.payrolls': () => listPayrolls(deps),
    }),
    ...callsOnDemand(['proposals'], async () => (await import('./proposals/calls.ts')).proposalCalls(deps), {
      'proposals.list': ({ onlyOpen }) => listProposals(deps, onlyOpen),
    }),
    ...callsOnDemand(['teams'], async () => (await import('./teams/calls.ts')).teamCalls(deps), {
      'teams.list': () => deps.teams.views(),
    }),
    ...callsOnDemand(
      ['rescue'],
      async () => (await import('./rescue/calls.ts')).rescueCalls({ ...deps, revokeApps: bridge.revokeFor }),
      {
        'rescue.steps': ({ purpose }) => listSteps(deps, purpose),
      },
    ),
    ...callsOnDemand(['backup'], async () => (await import('./keys/backup.ts')).backupCalls(deps)),
    ...callsOnDemand(['browser'], async () => (await import('./keys/browser-calls.ts')).browserCalls(deps)),
    ...callsOnDemand(['access'], async () => (await import('./access/calls.ts')).accessCalls(deps)),
    ...callsOnDemand(['logins'], async () => (await import('./logins/calls.ts')).loginCalls(deps)),
    ...callsOnDemand(['checkUp'], async () => (await import('./check-up/calls.ts')).checkUpCalls(deps)),
    ...callsOnDemand(['payments'], async () => (await import('./payments/calls.ts')).paymentCalls(deps)),
    ...callsOnDemand(['contacts'], async () => (await import('./payments/contacts.ts')).contactCalls(deps)),
    ...callsOnDemand(['assets'], async () => (await import('./assets/calls.ts')).assetCalls(deps)),
    ...callsOnDemand(['staking'], async () => (await import('./staking/calls.ts')).stakingCalls(deps)),
    ...callsOnDemand(['proofs'], async () => (await import('./proofs/calls.ts')).proofCalls(deps)),
    ...callsOnDemand(['chain'], async () => (await import('./networks/chain-info.ts')).chainInfoCalls(deps)),
    ...callsOnDemand(['console'], async () => (await import('./console/calls.ts')).consoleCalls(deps)),
    ...callsOnDemand(['relays', 'relayRecords', 'relayBroadcasts'], async () =>
      (await import('./relays/calls.ts')).relayCalls(deps),
    ),
    ...callsOnDemand(['relayAddressBook'], async () =>
      (await import('./relays/book-calls.ts')).bookCalls(deps),
    ),
  };
}

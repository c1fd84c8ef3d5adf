import { Coins, Hourglass, LogIn, type LucideIcon, SlidersHorizontal, Users } from 'lucide-react';
import { NEW_KEY } from '../../../shared/contract/access.ts';
import type { AccountView } from '../../../shared/contract/accounts.ts';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Button, Tile } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { YEAR } from '../../ui/durations.ts';
import { ChainBanner } from '../../ui/network.tsx';
import { useClose, useOverlays } from '../../ui/overlays.tsx';
import { LoginDialog } from '../logins/login-dialog.tsx';
import { DescriptorEditor } from './descriptor-editor.tsx';
import { type DescriptorFormValues, otherSigner, ownSigner, ruleEntry } from './form-values.ts';
import { useNonLoginKeys } from './signers-field.tsx';

interface Preset {
  title: string;
  icon: LucideIcon;
  description: string;
  startsLater?: true;
  /** `spare` is a key of this wallet that the account does not name yet. */
  values(spare: SignerId | undefined, own: SignerId | undefined): DescriptorFormValues;
}

const PRESETS: Preset[] = [
  {
    title: 'A spending key for ten uses',
    icon: Coins,
    description: 'It can move any amount of tokens ten times, and then it is spent.',
    values: (spare) => ({
      signers: [ownSigner(spare)],
      required: null,
      flags: [TRANSFER],
      rules: [ruleEntry('op_count', 'le', 10)],
    }),
  },
  {
    title: 'Two of three',
    icon: Users,
    description: 'Any two of three keys can act, beside the present ones.',
    values: (_, own) => ({
      signers: [ownSigner(own), otherSigner(), otherSigner()],
      required: null,
      flags: [MANAGE, TRANSFER],
      rules: [],
    }),
  },
  {
    title: 'An heir’s key',
    icon: Hourglass,
    startsLater: true,
    description: 'It starts to work in a year, unless you remove it first.',
    values: () => ({
      signers: [otherSigner()],
      required: null,
      flags: [MANAGE, TRANSFER],
      rules: [ruleEntry('block_time', 'ge', Date.now() + YEAR)],
    }),
  },
  {
    title: 'Something else',
    icon: SlidersHorizontal,
    description: 'Choose the signers, rights and limits yourself.',
    values: () => ({ signers: [ownSigner(undefined)], required: null, flags: [], rules: [] }),
  },
];

export function GiveAccessDialog({ account }: { account: AccountView }) {
  return (
    <Dialog title="Give access" banner={<ChainBanner chain={account.chain} />}>
      <Presets account={account} />
    </Dialog>
  );
}

function Presets({ account }: { account: AccountView }) {
  const { logins, keepsEarlyKeys } = useApiQuery('access.terms', { chainRid: account.chain.rid });
  const accounts = useApiQuery('accounts.list', {});
  const { keys, derive } = useNonLoginKeys();
  const { open } = useOverlays();
  function begin({ values }: Preset) {
    const isUnused = (key: SignerId) => !accounts.some((each) => each.keys.includes(key));
    const spare = keys.find(({ id, kind }) => kind === 'chromia' && isUnused(id))?.id ?? (derive && NEW_KEY);
    const start = values(spare, keys.find(({ id }) => account.keys.includes(id))?.id);
    const back = <Button onPress={() => open(<GiveAccessDialog account={account} />)}>Back</Button>;
    open(
      <Dialog wide title="Give access" banner={<ChainBanner chain={account.chain} />}>
        <DescriptorEditor account={account} kind="add" start={start} otherActions={back} />
      </Dialog>,
    );
  }
  return (
    <>
      <div className="stack tight">
        {logins && (
          <Tile icon={LogIn} title="A day’s login" onPress={() => open(<LoginDialog account={account} />)}>
            A temporary key, for this wallet or another program.
          </Tile>
        )}
        {PRESETS.filter(({ startsLater }) => keepsEarlyKeys || !startsLater).map((preset) => (
          <Tile key={preset.title} icon={preset.icon} title={preset.title} onPress={() => begin(preset)}>
            {preset.description}
          </Tile>
        ))}
      </div>
      <div className="actions">
        <Button onPress={useClose()}>Cancel</Button>
      </div>
    </>
  );
}

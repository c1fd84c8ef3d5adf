import { Check, CircleHelp, X } from 'lucide-react';
import type { DescriptorView } from '../../shared/contract/access.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { visible } from '../../shared/text.ts';
import { useApiQuery } from '../api/hooks.ts';
import { refOf, useDeveloperMode } from '../api/wallet.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { CopyableId, PartyLabel } from '../ui/id.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { Notice } from '../ui/notice.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { FlagLabel } from './flag-label.tsx';

const VERDICTS = [
  ['yes', 'It can', Check],
  ['depends', 'It can sometimes', CircleHelp],
  ['no', 'It cannot', X],
] as const;

const LIMITS = { block_time: 'By time', op_count: 'By number of uses', block_height: 'By block' };

interface Props {
  account: AccountView;
  descriptor: DescriptorView;
}

export function AbilitiesDialog(props: Props) {
  return (
    <Dialog wide title="What can this key do?" banner={<ChainBanner chain={props.account.chain} />}>
      <Abilities {...props} />
    </Dialog>
  );
}

function Abilities({ account, descriptor: { id, sentence, state, holders, flags, rules } }: Props) {
  const abilities = useApiQuery('access.abilities', { account: refOf(account), id });
  const isDeveloper = useDeveloperMode();
  return (
    <>
      <h3 className="descriptor-lead">{visible(sentence)}</h3>
      {state !== 'active' && (
        <Notice tone="caution">
          It is {state}, so just now it can do nothing. This is what its rights cover while it is valid.
        </Notice>
      )}
      {VERDICTS.map(([verdict, heading, Icon]) => {
        const listed = abilities.filter((ability) => ability.verdict === verdict);
        return (
          listed.length > 0 && (
            <section key={verdict} aria-label={heading} className="abilities" data-verdict={verdict}>
              <h4>{heading}</h4>
              <ul>
                {listed.map(({ scope, title, note }) => (
                  <li key={scope}>
                    <Icon />
                    <span className="grow">
                      {title} {note && <span className="small">{note}</span>}
                    </span>
                    {isDeveloper && <code className="small">{scope}</code>}
                  </li>
                ))}
              </ul>
            </section>
          )
        );
      })}
      <DescriptionList>
        {holders.map((holder) => (
          <DescriptionItem key={holder.id} label="Signer">
            <PartyLabel party={holder} />
          </DescriptionItem>
        ))}
        <DescriptionItem label="Rights">
          {flags.map((flag) => (
            <div key={flag}>
              <FlagLabel flag={flag} />
            </div>
          ))}
          {flags.length === 0 && 'No special right'}
        </DescriptionItem>
        {isDeveloper && rules.length > 0 && (
          <DescriptionItem label="Limits">
            {[...rules.entries()].map(([position, { variable, operator, value }]) => (
              <div key={position}>
                {LIMITS[variable]} <code className="small">{`${variable} ${operator} ${value}`}</code>
              </div>
            ))}
          </DescriptionItem>
        )}
        {isDeveloper && (
          <DescriptionItem label="Descriptor">
            <CopyableId id={id} what="descriptor id" />
          </DescriptionItem>
        )}
      </DescriptionList>
      <DoneActions />
    </>
  );
}

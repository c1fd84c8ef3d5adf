import { Check, CircleHelp, X } from 'lucide-react';
import type { DescriptorView } from '../../shared/contract/access.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { visible } from '../../shared/text.ts';
import { useAnswer } from '../api/hooks.ts';
import { refOf } from '../api/wallet.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { CopyableId, PartyLabel } from '../ui/id.tsx';
import { ChainBand } from '../ui/network.tsx';
import { Notice } from '../ui/notice.tsx';
import { Fact, Facts } from '../ui/page.tsx';
import { Right } from './right.tsx';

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
    <Dialog wide title="What can this key do?" band={<ChainBand chain={props.account.chain} />}>
      <Abilities {...props} />
    </Dialog>
  );
}

function Abilities({ account, descriptor: { id, sentence, state, holders, flags, rules } }: Props) {
  const abilities = useAnswer('access.abilities', { account: refOf(account), id });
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
                    <code className="small">{scope}</code>
                  </li>
                ))}
              </ul>
            </section>
          )
        );
      })}
      <Facts>
        {holders.map((holder) => (
          <Fact key={holder.id} label="Signer">
            <PartyLabel party={holder} />
          </Fact>
        ))}
        <Fact label="Rights">
          {flags.map((flag) => (
            <div key={flag}>
              <Right flag={flag} />
            </div>
          ))}
          {flags.length === 0 && (
            <>
              No special right <span className="small">no flags</span>
            </>
          )}
        </Fact>
        {rules.length > 0 && (
          <Fact label="Limits">
            {[...rules.entries()].map(([position, { variable, operator, value }]) => (
              <div key={position}>
                {LIMITS[variable]} <code className="small">{`${variable} ${operator} ${value}`}</code>
              </div>
            ))}
          </Fact>
        )}
        <Fact label="Descriptor">
          <CopyableId id={id} what="descriptor id" />
        </Fact>
      </Facts>
      <DoneActions />
    </>
  );
}

import { startTransition, useState } from 'react';
import type { AccountRef } from '../../shared/contract/call.ts';
import { type ChainRid, shortId } from '../../shared/ids.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useEnabledChains } from '../api/wallet.ts';
import { ChainSelect } from '../ui/chain-select.tsx';
import { Checkbox } from '../ui/choice.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { Notice } from '../ui/notice.tsx';

interface PickerProps {
  chosen: AccountRef[];
  onChange: (chosen: AccountRef[]) => void;
}

/** One chain at a time. What is ticked on one stays ticked when another is shown. */
export function AccountPicker({ first, ...choice }: PickerProps & { first: ChainRid | null | undefined }) {
  const chains = useEnabledChains();
  const [rid, setRid] = useState(first);
  const chain = chains.find((each) => each.rid === rid) ?? chains[0];
  if (!chain)
    return <Notice tone="info">No network is on. Turn one on under Settings → Networks first.</Notice>;
  const elsewhere = choice.chosen.filter(({ chainRid }) => chainRid !== chain.rid).length;
  return (
    <>
      <ChainSelect
        chains={chains}
        chosen={chain}
        onChange={({ rid }) => startTransition(() => setRid(rid))}
      />
      <ShareableAccounts chainRid={chain.rid} {...choice} />
      {elsewhere > 0 && <p className="small">And {pluralize(elsewhere, 'account')} on other chains.</p>}
    </>
  );
}

export function BroadcastCheckbox(choice: { isSelected: boolean; onChange: (ticked: boolean) => void }) {
  return (
    <fieldset className="group">
      <legend>Relays</legend>
      <Checkbox {...choice}>It may ask to store records on your relays</Checkbox>
    </fieldset>
  );
}

/** For a program. A page is never given this. */
export function ReadCheckbox(choice: { isSelected: boolean; onChange: (ticked: boolean) => void }) {
  return (
    <fieldset className="group">
      <legend>Reading</legend>
      <Checkbox {...choice}>It may read their balances, history, names and notes</Checkbox>
    </fieldset>
  );
}

function ShareableAccounts({ chainRid, chosen, onChange }: PickerProps & { chainRid: ChainRid }) {
  const offers = useApiQuery('bridge.offers', { chainRid });
  return (
    <fieldset className="group">
      <legend>Accounts that it may see and ask about</legend>
      {offers.map(({ accountId, name, isOpen }) => {
        const others = chosen.filter((each) => each.chainRid !== chainRid || each.accountId !== accountId);
        return (
          <Checkbox
            key={accountId}
            isSelected={others.length < chosen.length}
            onChange={(ticked) => onChange(ticked ? [...others, { chainRid, accountId }] : others)}
          >
            <Identicon id={accountId} size={24} />
            <bdi className="truncate">{visible(name)}</bdi>
            <span className="small">{isOpen ? shortId(accountId) : 'a key with no account here'}</span>
          </Checkbox>
        );
      })}
      {offers.length === 0 && (
        <p className="muted">This wallet has no key to share. Add one under Access → Keys.</p>
      )}
    </fieldset>
  );
}

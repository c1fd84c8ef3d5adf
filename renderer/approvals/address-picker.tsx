import './approvals.css';
import { Plus } from 'lucide-react';
import { sameAccount } from '../../shared/contract/call.ts';
import type { AddressOffer, SiteRights } from '../../shared/contract/sites.ts';
import { shortId } from '../../shared/ids.ts';
import { offeredKeys } from '../../shared/offered-keys.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox } from '../ui/choice.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';

interface Props {
  chosen: SiteRights;
  onChange: (chosen: SiteRights) => void;
}

const placeOf = ({ name, chain }: AddressOffer['accounts'][0]) => visible(`${name} on ${chain.name}`);

/** What a site is given. Dapps know a user by an EVM address, as they do with MetaMask. */
export function AddressPicker({ chosen, onChange }: Props) {
  const offers = useApiQuery('sites.offers', {});
  if (offers.length === 0) return <MakeEvmKey onMade={(id) => onChange({ addresses: [id], accounts: [] })} />;

  /** An account goes with the last address that signs for it. */
  function chooseAddresses(addresses: SiteRights['addresses']) {
    const reached = offers.flatMap(({ id, accounts }) => (addresses.includes(id) ? accounts : []));
    onChange({ addresses, accounts: chosen.accounts.filter((each) => reached.some(sameAccount(each))) });
  }
  return (
    <fieldset className="group">
      <legend>Accounts that it may see and ask about</legend>
      {offers.map((offer) => {
        const others = chosen.addresses.filter((id) => id !== offer.id);
        const isChosen = others.length < chosen.addresses.length;
        return (
          <div key={offer.id} className="stack tight">
            <Checkbox
              isSelected={isChosen}
              onChange={(ticked) => chooseAddresses(ticked ? [offer.id, ...others] : others)}
            >
              <Identicon id={offer.id} size={24} />
              <bdi className="truncate">{visible(offer.name)}</bdi>
              <span className="small">0x{shortId(offer.id).toLowerCase()}</span>
            </Checkbox>
            {isChosen && <AccountsOf offer={offer} chosen={chosen} onChange={onChange} />}
          </div>
        );
      })}
      <p className="small">
        Dapps work with EVM keys, so an account that has only a Chromia key is not listed.
      </p>
    </fieldset>
  );
}

function AccountsOf({ offer, chosen, onChange }: Props & { offer: AddressOffer }) {
  const own = offer.accounts.filter(({ isOwn }) => isOwn);
  return (
    <div className="stack tight address-accounts">
      <p className="small">
        This address’s own account on any chain
        {own.length > 0 ? `: so far ${own.map(placeOf).join(', ')}` : '. None is open yet'}.
      </p>
      {offer.accounts
        .filter(({ isOwn }) => !isOwn)
        .map((each) => {
          const account = { chainRid: each.chainRid, accountId: each.accountId };
          const others = chosen.accounts.filter((other) => !sameAccount(account)(other));
          return (
            <Checkbox
              key={account.chainRid + account.accountId}
              isSelected={others.length < chosen.accounts.length}
              onChange={(ticked) => onChange({ ...chosen, accounts: ticked ? [...others, account] : others })}
            >
              <bdi className="truncate">Also {placeOf(each)}</bdi>
            </Checkbox>
          );
        })}
    </div>
  );
}

function MakeEvmKey({ onMade }: { onMade: (id: AddressOffer['id']) => void }) {
  const { phraseId } = offeredKeys(useApiQuery('keys.list', {}));
  const make = useAction(
    async () => phraseId && onMade(await call('keys.derive', { phraseId, kind: 'evm' })),
  );
  return (
    <>
      <Notice tone="info">
        <p>
          Dapps know you by an EVM address, as in MetaMask, and this wallet has none to give.{' '}
          {phraseId
            ? 'Latchkey can make one from your recovery phrase. The key gets an account of its own, apart from those that you have now.'
            : 'Under Access → Keys, make a recovery phrase or import an EVM key.'}
        </p>
        {phraseId && (
          <div>
            <Button icon={Plus} isPending={make.pending} onPress={() => make.run()}>
              Make an EVM key
            </Button>
          </div>
        )}
      </Notice>
      <FailureNotice failure={make.failure} />
    </>
  );
}

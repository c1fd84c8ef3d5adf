import { useState } from 'react';
import type { ChainView } from '../../../shared/contract/networks.ts';
import type { Offer } from '../../../shared/contract/registration.ts';
import { call } from '../../api/call.ts';
import { useAnswer } from '../../api/hooks.ts';
import { useTokenChains } from '../../api/wallet.ts';
import { useReview } from '../../review/use-review.ts';
import { Boundary } from '../../ui/boundary.tsx';
import { Button } from '../../ui/button.tsx';
import { Checkbox, Select } from '../../ui/choice.tsx';
import { DeadEnd, Dialog } from '../../ui/dialog.tsx';
import { type Fields, Form } from '../../ui/form.tsx';
import { ChainSelect } from '../../ui/network.tsx';
import { useClose, useOverlays } from '../../ui/overlays.tsx';
import { type Holders, ownSigner, signersOf } from '../editor/entries.ts';
import { SignersField, useLastingKeys } from '../editor/signers-field.tsx';
import { DEFAULT_LOGIN, LoginFields } from '../logins/login-fields.tsx';
import { VoucherDialog } from './voucher-dialog.tsx';
import { useWayFields } from './way-fields.tsx';
import { offerId, offerTitle } from './ways.ts';

export function OpenAccountDialog() {
  return (
    <Dialog title="Open an account">
      <ChainStep />
    </Dialog>
  );
}

function ChainStep() {
  const chains = useTokenChains();
  const [chain = chains.find(({ openRegistration }) => openRegistration) ?? chains[0], setChain] =
    useState<ChainView>();
  if (!chain) {
    return <DeadEnd>No chain with accounts is on. Turn one on, or add one, under Networks.</DeadEnd>;
  }
  return (
    <>
      <ChainSelect chains={chains} chosen={chain} onChange={setChain} />
      <Boundary key={chain.rid}>
        <Application chain={chain} />
      </Boundary>
    </>
  );
}

function Application({ chain }: { chain: ChainView }) {
  const chainRid = chain.rid;
  const offers = useAnswer('registration.offers', { chainRid });
  const terms = useAnswer('access.terms', { chainRid });
  const used = useAnswer('accounts.list', {}).flatMap((each) =>
    each.chain.rid === chainRid ? each.keys : [],
  );
  const { keys } = useLastingKeys();
  const [offer = offers.ways[0] ?? { kind: 'admin', held: false }, setOffer] = useState<Offer>();
  const [holders, setHolders] = useState<Holders>(() => ({
    signers: [ownSigner((keys.find(({ id }) => !used.includes(id)) ?? keys[0])?.id)],
    required: 1,
  }));
  const [logsIn, setLogsIn] = useState(false);
  const [login, setLogin] = useState(DEFAULT_LOGIN);
  const way = useWayFields(offer, offers);
  const { open } = useOverlays();
  const close = useClose();
  const review = useReview();

  async function submit(field: Fields) {
    const application = {
      signers: signersOf(holders),
      required: holders.required,
      way: way.read(field),
      login: logsIn ? login : null,
    };
    const started = await call('registration.start', { chainRid, application });
    return started.kind === 'requested' ? review(started) : close?.();
  }

  const signsNow = offer.kind === 'open' || offer.kind === 'app' || (offer.kind === 'admin' && offer.held);
  const otherActions = (
    <>
      {offers.vouchers && offer.kind === 'app' && (
        <div className="grow">
          <Button variant="quiet" onPress={() => open(<VoucherDialog chain={chain} />)}>
            Issue a voucher
          </Button>
        </div>
      )}
      <Button onPress={close}>Cancel</Button>
    </>
  );
  return (
    <Form action={signsNow ? 'Review' : 'Continue'} otherActions={otherActions} onSubmit={submit}>
      <Select
        label="How"
        options={offers.ways.map((value) => ({ id: offerId(value), value, text: offerTitle(value) }))}
        chosen={offerId(offer)}
        onChange={setOffer}
      />
      {way.fields}
      <SignersField
        label="Key that owns it"
        holders={holders}
        onChange={setHolders}
        evmSigners={terms.evmSigners}
        remark={({ id }) => (used.includes(id) ? 'has an account here' : undefined)}
      />
      {terms.logins && (
        <Checkbox isSelected={logsIn} onChange={setLogsIn}>
          Log in at once, with a disposable key
        </Checkbox>
      )}
      {logsIn && <LoginFields chainRid={chainRid} login={login} onChange={setLogin} />}
    </Form>
  );
}

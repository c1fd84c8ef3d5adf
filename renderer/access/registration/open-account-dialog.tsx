import { useState } from 'react';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { call } from '../../api/call.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { useTokenChains } from '../../api/wallet.ts';
import { useReview } from '../../review/use-review.ts';
import { TeamOffer } from '../../teams/team-offer.tsx';
import { Button } from '../../ui/button.tsx';
import { ChainSelect, NO_TOKEN_CHAIN } from '../../ui/chain-select.tsx';
import { Checkbox, optionsOf, Select } from '../../ui/choice.tsx';
import { Dialog, DialogMessage } from '../../ui/dialog.tsx';
import { Form, type ReadField } from '../../ui/form.tsx';
import { useClose, useOverlays } from '../../ui/overlays.tsx';
import { QueryBoundary } from '../../ui/query-boundary.tsx';
import { DEFAULT_LOGIN, LoginFields } from '../logins/login-fields.tsx';
import { useMethodFields } from './method-fields.tsx';
import { methodId, methodTitle, waysFor } from './methods.ts';
import { type OwnersAtStart, useOwners } from './owners.tsx';
import { VoucherDialog } from './voucher-dialog.tsx';

/** What the dialog starts with. */
interface Props extends OwnersAtStart {
  chain?: ChainView;
}

export function OpenAccountDialog(props: Props) {
  return (
    <Dialog wide={props.isJoint} title={props.isJoint ? 'New joint account' : 'Open an account'}>
      {props.isJoint && <TeamOffer />}
      <ChainStep {...props} />
    </Dialog>
  );
}

function ChainStep({ chain: given, ...atStart }: Props) {
  const chains = useTokenChains();
  const [chain = chains.find(({ openRegistration }) => openRegistration) ?? chains[0], setChain] =
    useState(given);
  if (!chain) return <DialogMessage>{NO_TOKEN_CHAIN}</DialogMessage>;
  return (
    <>
      <ChainSelect chains={chains} chosen={chain} onChange={setChain} />
      <QueryBoundary key={chain.rid}>
        <RegistrationForm chain={chain} {...atStart} />
      </QueryBoundary>
    </>
  );
}

function RegistrationForm({ chain, ...atStart }: Props & { chain: ChainView }) {
  const chainRid = chain.rid;
  const offers = useApiQuery('registration.offers', { chainRid });
  const terms = useApiQuery('access.terms', { chainRid });
  const owners = useOwners(chain, terms.evmSigners, atStart);
  const ways = waysFor(owners.soleKey, offers);
  const [chosen, setChosen] = useState<string>();
  const offer = ways.find((each) => methodId(each) === chosen) ?? ways[0] ?? { kind: 'admin', held: false };
  const [logsIn, setLogsIn] = useState(false);
  const [login, setLogin] = useState(DEFAULT_LOGIN);
  const method = useMethodFields(offer, offers);
  const { open } = useOverlays();
  const close = useClose();
  const review = useReview();

  async function submit(field: ReadField) {
    const way = method.read(field);
    const application = { ...(await owners.read()), way, login: logsIn ? login : null };
    const started = await call('registration.start', { chainRid, application });
    return started.kind === 'requested' ? review(started) : close?.();
  }

  if (offers.ways.length === 0) {
    return (
      <DialogMessage>
        Only this chain’s own app opens accounts. Use the app, or its operation in the Console, which
        Developer mode in Settings adds.
      </DialogMessage>
    );
  }
  const signsNow = offer.kind === 'admin' ? offer.held : offer.kind !== 'server' && !('choices' in offer);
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
        options={optionsOf(...ways.map((each): [string, string] => [methodId(each), methodTitle(each)]))}
        chosen={methodId(offer)}
        onChange={setChosen}
      />
      {method.fields}
      {owners.field}
      {terms.logins && !atStart.isJoint && (
        <Checkbox isSelected={logsIn} onChange={setLogsIn}>
          Also add a login, a temporary key for this chain’s app
        </Checkbox>
      )}
      {logsIn && <LoginFields chainRid={chainRid} login={login} onChange={setLogin} />}
    </Form>
  );
}

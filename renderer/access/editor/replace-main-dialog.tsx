import { useState } from 'react';
import type { DescriptorView } from '../../../shared/contract/access.ts';
import type { AccountView } from '../../../shared/contract/accounts.ts';
import { visible } from '../../../shared/text.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { refOf } from '../../api/wallet.ts';
import { RescueDialog } from '../../rescue/rescue-dialog.tsx';
import { Button } from '../../ui/button.tsx';
import { Checkbox } from '../../ui/choice.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Identicon } from '../../ui/identicon.tsx';
import { ChainBanner, NetworkBadge } from '../../ui/network.tsx';
import { useOverlays } from '../../ui/overlays.tsx';
import { partyName } from '../../ui/party-name.ts';
import { QueryBoundary } from '../../ui/query-boundary.tsx';
import { DescriptorEditor } from './descriptor-editor.tsx';
import { otherSigner, ownSigner } from './form-values.ts';

export function replaceTitle({ signers }: DescriptorView): string {
  return signers.length > 1 ? 'Replace a member' : 'Replace the main key';
}

export function ReplaceMainDialog({ account, main }: { account: AccountView; main: DescriptorView }) {
  const isJoint = main.signers.length > 1;
  const members = main.holders.map(({ id, name }) => (name === null ? otherSigner(id) : ownSigner(id)));
  const start = {
    signers: isJoint ? members : [ownSigner(undefined)],
    required: isJoint ? main.required : null,
    flags: main.flags,
    rules: [],
  };
  const [everywhere, setEverywhere] = useState(false);
  const { open } = useOverlays();
  const leaked = (
    <Button variant="quiet" onPress={() => open(<RescueDialog account={refOf(account)} />)}>
      A key has leaked
    </Button>
  );
  return (
    <Dialog wide title={replaceTitle(main)} banner={<ChainBanner chain={account.chain} />}>
      <DescriptorEditor
        account={account}
        kind="replaceMain"
        start={start}
        hintAtStart={isJoint ? 'Choose another key in the place of the member who leaves.' : undefined}
        everywhere={everywhere}
      >
        <div className="inline">
          <p className="small grow">
            {isJoint && 'Enough of the present members must sign, and so must everyone who is listed above. '}
            The account’s other keys keep their access, so this does not stop a thief.
          </p>
          {leaked}
        </div>
        {!isJoint && (
          <Checkbox isSelected={everywhere} onChange={setEverywhere}>
            Replace it in every account that it owns, on all chains
          </Checkbox>
        )}
        {everywhere ? (
          <p className="small">The review lists each account, and the keys that keep their access.</p>
        ) : (
          <QueryBoundary>
            <OldKeyAccess account={account} />
          </QueryBoundary>
        )}
      </DescriptorEditor>
    </Dialog>
  );
}

function OldKeyAccess({ account }: { account: AccountView }) {
  const { places, unreached } = useApiQuery('access.mainKeyUsage', { account: refOf(account) });
  return (
    <section aria-label="Where the old key will still work" className="stack tight">
      <h3>Where the old key will still work</h3>
      <p className="small">
        The account keeps its id, and only this chain learns of the change. On a chain where the account is
        not open yet, the old key can still open it.
        {places.length === 0 && ' It has no other access on the networks that are on.'}
        {unreached.length > 0 && ` These could not be asked: ${visible(unreached.join(', '))}.`}
      </p>
      {places.length > 0 && (
        <ul className="stack tight">
          {places.map(({ chain, account: { id, name } }) => (
            <li key={chain.rid + id} className="inline">
              <Identicon id={id} size={22} />
              <span className="truncate grow">
                <strong>{partyName({ id, name })}</strong> on <bdi>{visible(chain.name)}</bdi>
                {chain.rid === account.chain.rid && id === account.id && ', through another of its entries'}
              </span>
              <NetworkBadge kind={chain.network.kind} />
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

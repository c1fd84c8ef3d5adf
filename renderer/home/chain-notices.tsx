import type { AccountView } from '../../shared/contract/accounts.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { STAKING_CHANGED } from '../../shared/staking.ts';
import { visible } from '../../shared/text.ts';
import { useTokenChains } from '../api/wallet.ts';
import { ChainLimits, hasLimits } from '../networks/chain-limits.tsx';
import { Button } from '../ui/button.tsx';
import { isNamedByAddress } from '../ui/network.tsx';
import { Disclosure, FailureText, Notice } from '../ui/notice.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { useOverlays } from '../ui/overlays.tsx';

const AddAccountDialog = onDemand(async () => (await import('./add-account-dialog.tsx')).AddAccountDialog);

const placeOf = ({ name, network }: ChainView) =>
  visible(isNamedByAddress(network) ? name : `${name} on ${network.name}`);

/** Why the sums may be wrong. However many chains are down, it is one notice. */
export function ChainTroubles({ accounts }: { accounts: AccountView[] }) {
  const troubled = useTokenChains().flatMap((chain) =>
    chain.trouble ? { chain, failure: chain.trouble } : [],
  );
  const [only] = troubled.length === 1 ? troubled : [];
  const restaked = accounts.find(({ stake }) => stake?.kind === 'changed');
  return (
    <>
      {troubled.length > 0 && (
        <Notice tone="caution" role="status">
          <strong>
            <bdi>{only ? placeOf(only.chain) : `${troubled.length} chains`}</bdi> cannot be read just now, so
            what you see may be out of date.
          </strong>
          {only ? (
            <FailureText failure={only.failure} />
          ) : (
            <Disclosure title="Which chains, and why">
              {troubled.map(({ chain, failure }) => (
                <div key={chain.rid}>
                  <strong>{placeOf(chain)}</strong>
                  <FailureText failure={failure} />
                </div>
              ))}
            </Disclosure>
          )}
        </Notice>
      )}
      {restaked && (
        <Notice tone="caution">
          {placeOf(restaked.chain)}: {STAKING_CHANGED}
        </Notice>
      )}
    </>
  );
}

/** The limits of the chains that have an account, or where one might be hiding. */
export function LimitedChains({ accounts }: { accounts: AccountView[] }) {
  const { open } = useOverlays();
  const matters = ({ rid, hasBlock, lacks }: ChainView) =>
    !hasBlock || lacks.includes('accounts') || accounts.some(({ chain }) => chain.rid === rid);
  return useTokenChains()
    .filter((chain) => hasLimits(chain) && matters(chain))
    .map((chain) => (
      <section key={chain.rid} aria-label={placeOf(chain)} className="section">
        <h2 className="truncate">{visible(chain.name)}</h2>
        <ChainLimits chain={chain}>
          {chain.hasBlock && chain.lacks.includes('accounts') && (
            <Button onPress={() => open(<AddAccountDialog chain={chain} />)}>Add an account by its id</Button>
          )}
        </ChainLimits>
      </section>
    ));
}

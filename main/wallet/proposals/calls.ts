import { MAX_REQUEST_BYTES, type RequestSource } from '../../../shared/contract/proposals.ts';
import { saveAs } from '../../io/files.ts';
import { ownSigners } from '../../signing/draft.ts';
import { bundleOf } from '../../signing/request-file.ts';
import { readBundle } from '../../signing/transaction-file.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Calls } from '../calls.ts';
import { readDraft, signedBy } from './checking.ts';
import { onlyCopy } from './copies.ts';
import type { ProposalDependencies } from './dependencies.ts';
import { ProposalError } from './errors.ts';
import { fileNameOf, writeProposal } from './file.ts';
import { withPasted } from './pasted.ts';
import { send } from './sending.ts';
import { ownSharing, withOwnStance } from './sharing.ts';
import { requestShare, requestSignature } from './signing.ts';
import { viewOf } from './view.ts';

export function proposalCalls(deps: ProposalDependencies): Calls<'proposals', 'proposals.list'> {
  const { host, store, files, keyStore, offers, proposals } = deps;

  async function bytesOf(source: RequestSource): Promise<Uint8Array> {
    if ('file' in source) return files.read(source.file, MAX_REQUEST_BYTES);
    return 'text' in source ? Buffer.from(source.text) : source.bytes;
  }

  return {
    async 'proposals.draft'(answer) {
      const { chain, bundle, payout, declined } = await offers.answer(answer);
      const held = await keyStore.held();
      const [first] = bundle.copies;
      const draft = first && (await readDraft(chain, first, held));
      const { names } = await walletFacts(store, chain.rid);
      const sharing = answer.team ? await ownSharing(store, answer.team, payout, names) : null;
      if (draft && ownSigners(draft).length > 0)
        return requestShare(deps, bundle, { payout, sharing, declined });
      return proposals.importCopy(bundle, { isOwn: true, payout, share: () => sharing });
    },

    'proposals.open': async ({ source, offline }) =>
      proposals.importCopy(await readBundle(await bytesOf(source)), { offline }),

    async 'proposals.get'({ id }) {
      const proposal = await store.proposals.get(id);
      return proposal ? viewOf(deps, proposal) : null;
    },

    'proposals.sign': ({ id, hashVersion }) => requestSignature(deps, id, hashVersion),

    async 'proposals.addSignature'({ id, signature }) {
      const proposal = await proposals.find(id);
      const { transaction } = onlyCopy(await proposals.bundleOf(proposal));
      return proposals.importCopy(bundleOf([{ transaction: withPasted(proposal, transaction, signature) }]), {
        offline: !proposal.genesis,
      });
    },

    async 'proposals.save'({ id, format }) {
      const proposal = await proposals.find(id);
      return saveAs(
        host,
        fileNameOf(proposal, format),
        await writeProposal(await proposals.bundleOf(proposal), format),
      );
    },

    'proposals.copy': async ({ id, format }) =>
      host.desktop.copy(await writeProposal(await proposals.bundleOf(await proposals.find(id)), format)),

    'proposals.send': ({ id }) => send(deps, id),

    async 'proposals.decline'({ id, reason }) {
      const [proposal, held] = await Promise.all([proposals.findKept(id), keyStore.held()]);
      if (!proposal.sharing)
        throw new ProposalError('This proposal is in no team, so there is nobody to tell.');
      if (signedBy(proposal).some((signer) => held.has(signer)))
        throw new ProposalError('You have signed it, and a signature cannot be taken back.');
      await proposals.share(id, (known) => known && withOwnStance(known, reason, host.clock.now()));
    },

    'proposals.discard': ({ id }) => proposals.setDiscarded(id, true),
    'proposals.restore': ({ id }) => proposals.setDiscarded(id, false),
  };
}

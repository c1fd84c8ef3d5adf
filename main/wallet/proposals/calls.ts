import { MAX_REQUEST_BYTES, type RequestSource } from '../../../shared/contract/proposals.ts';
import { ownSigners } from '../../signing/draft.ts';
import { adoptDraft } from '../../signing/foreign.ts';
import { readCopy } from '../../signing/transaction-file.ts';
import type { Calls, Parts } from '../parts.ts';
import { saveAs } from '../settings/files.ts';
import { fileNameOf, writeProposal } from './file.ts';
import { withPasted } from './pasted.ts';
import { prepareShare, requestSignature } from './signing.ts';
import { viewOf } from './view.ts';

export function proposalCalls(parts: Parts): Calls<'proposals'> {
  const { host, store, files, custody, chains, approvals, offers, proposals } = parts;

  async function bytesOf(source: RequestSource): Promise<Uint8Array> {
    if ('file' in source) return files.read(source.file, MAX_REQUEST_BYTES);
    return 'text' in source ? Buffer.from(source.text) : source.bytes;
  }

  return {
    async 'proposals.draft'(answer) {
      const { copy, bind } = await offers.answer(answer);
      const [chain, held] = await Promise.all([chains.open(copy.transaction.chainRid), custody.held()]);
      const draft = await adoptDraft(chain, copy.transaction, { held, firstCounter: copy.counter });
      if (ownSigners(draft).length === 0) return proposals.takeIn(copy, { isOwn: true, bind });
      return approvals.ask(await prepareShare(parts, copy, { bind }));
    },

    'proposals.open': async ({ source, offline }) =>
      proposals.takeIn(readCopy(await bytesOf(source)), { offline }),

    async 'proposals.list'({ onlyOpen }) {
      const listed = (await store.proposals.list()).filter(
        ({ ending, isDiscarded }) => !onlyOpen || !(ending || isDiscarded),
      );
      return Promise.all(listed.map((each) => viewOf(parts, each)));
    },

    async 'proposals.get'({ id }) {
      const proposal = await store.proposals.get(id);
      return proposal ? viewOf(parts, proposal) : null;
    },

    'proposals.sign': ({ id, hashVersion }) => requestSignature(parts, id, hashVersion),

    async 'proposals.addSignature'({ id, signature }) {
      const proposal = await proposals.find(id);
      return proposals.takeIn(
        { transaction: withPasted(proposal, signature) },
        { offline: !proposal.genesis },
      );
    },

    async 'proposals.save'({ id, format }) {
      const proposal = await proposals.find(id);
      return saveAs(host, fileNameOf(proposal, format), writeProposal(proposal, format));
    },

    'proposals.copy': async ({ id, format }) =>
      host.desktop.copy(writeProposal(await proposals.find(id), format)),
    'proposals.send': ({ id }) => proposals.send(id),
    'proposals.discard': ({ id }) => proposals.setDiscarded(id, true),
    'proposals.restore': ({ id }) => proposals.setDiscarded(id, false),
  };
}

import { LatchkeyError } from '../../../shared/errors.ts';
import type { Warning } from '../../../shared/review.ts';
import { adoptDraft } from '../../signing/foreign.ts';
import { MAX_TRANSACTION_FILE_BYTES, readTransactionFile } from '../../signing/transaction-file.ts';
import type { Calls, Parts } from '../parts.ts';

const PAGE_SIZE = 50;

const FROM_A_FILE: Warning = {
  code: 'from-file',
  severity: 'caution',
  message: 'A file does not show who made it. Approve only what you have just asked for yourself.',
};

export class ForeignChainError extends LatchkeyError {
  override name = 'ForeignChainError';

  constructor(chainRid: string) {
    super(
      `It is for a chain that this wallet does not know, ${chainRid}. If you trust it, add it under Networks.`,
    );
  }
}

export function approvalCalls({ approvals, transactions, chains, store, files }: Parts): Calls<'approvals'> {
  return {
    'approvals.inbox': () => approvals.inbox(),
    'approvals.show': ({ requestId }) => approvals.show(requestId),
    'approvals.approve': ({ requestId, digest }) => approvals.approve(requestId, digest),
    'approvals.reject': ({ requestId }) => approvals.reject(requestId),

    async 'approvals.log'({ after }) {
      const items = await store.signatures.page(after, PAGE_SIZE);
      const last = items[PAGE_SIZE - 1];
      return { items, next: last ? { signedAt: last.signedAt, id: last.id } : null };
    },

    async 'approvals.openFile'({ file }) {
      const transaction = readTransactionFile(await files.read(file, MAX_TRANSACTION_FILE_BYTES));
      const { chainRid } = transaction;
      if (!(await chains.isOn(chainRid))) throw new ForeignChainError(chainRid);
      const prepared = await transactions.prepare({
        chainRid,
        delivery: 'send',
        async draft(chain, { held }) {
          const draft = await adoptDraft(chain, transaction, { held });
          return { ...draft, warnings: [...draft.warnings, FROM_A_FILE] };
        },
      });
      return approvals.ask(prepared);
    },
  };
}

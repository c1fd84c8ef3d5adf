import type { Calls, Parts } from '../calls.ts';

const PAGE_SIZE = 50;

export function approvalCalls({ approvals, store }: Parts): Calls<'approvals'> {
  return {
    'approvals.inbox': () => approvals.inbox(),
    'approvals.show': ({ requestId }) => approvals.show(requestId),
    'approvals.payments': ({ requestId, offset }) => approvals.payments(requestId, offset),
    'approvals.approve': ({ requestId, digest }) => approvals.approve(requestId, digest),
    'approvals.reject': ({ requestId }) => approvals.reject(requestId),

    async 'approvals.log'({ after }) {
      const items = await store.signatures.page(after, PAGE_SIZE);
      const last = items[PAGE_SIZE - 1];
      return { items, next: last ? { signedAt: last.signedAt, id: last.id } : null };
    },
  };
}

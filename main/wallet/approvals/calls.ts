import type { Calls, Parts } from '../parts.ts';

export function approvalCalls({ approvals }: Parts): Calls<'approvals'> {
  return {
    'approvals.show': ({ requestId }) => approvals.show(requestId),
    'approvals.approve': ({ requestId, digest }) => approvals.approve(requestId, digest),
    'approvals.reject': ({ requestId }) => approvals.reject(requestId),
  };
}

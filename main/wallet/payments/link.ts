import type { Requested } from '../../../shared/contract/call.ts';
import type { Warning } from '../../../shared/review.ts';
import type { Order } from '../../signing/transactions.ts';

const BY_LINK: Warning = {
  code: 'by-link',
  severity: 'caution',
  message:
    'A link asked for this payment, and any page can open such a link. Approve it only if you expected it.',
};

export function askedByLink(order: Order): Order {
  return {
    ...order,
    async draft(chain, means) {
      const draft = await order.draft(chain, means);
      return { ...draft, warnings: [...draft.warnings, BY_LINK] };
    },
  };
}

/** A payment that needs other people's signatures is offered as a proposal, and that offer says it instead. */
export function offeredByLink(requested: Requested): Requested {
  const { offer } = requested;
  if (!offer) return requested;
  const reason = [BY_LINK.message, offer.reason].filter(Boolean).join(' ');
  return { ...requested, offer: { ...offer, reason } };
}

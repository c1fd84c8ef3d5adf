import * as z from 'zod';
import { WalletCommand } from '../../shared/commands.ts';
import type { Order } from '../signing/order.ts';
import type { AppRequest } from './app-request.ts';
import { BridgeRefusal } from './errors.ts';
import { Grant } from './grant.ts';
import { parsed } from './input.ts';

/** Runs a command of the command line for a paired program, on the accounts that it was given. */
export async function command(input: unknown, appRequest: AppRequest): Promise<object> {
  const { deps, app, ticket } = appRequest;
  const { shares, mayRead } = app;
  if (app.origin !== null)
    throw new BridgeRefusal('not-granted', 'Commands are for programs, not for pages.');
  const asked = parsed(z.object({ command: WalletCommand }), input).command;
  // All that a dry run gives is the review.
  if (!mayRead && (!('dryRun' in asked) || asked.dryRun)) {
    throw new BridgeRefusal(
      'not-granted',
      'This program may not read the wallet. Allow that in Latchkey: under Connected apps, open its menu and press "Choose what it may ask".',
    );
  }

  let isInInbox = false;
  return (await deps.commands()).run(asked, {
    chains: shares.map(({ chainRid }) => chainRid),
    shares,
    mayRead,
    signal: ticket.withdrawn,
    unlocked: () => appRequest.unlocked(),
    restrict(order): Order {
      const grant = new Grant(shares, order.chainRid);
      return {
        ...order,
        async draft(chain, context) {
          const drafts = await order.draft(chain, { ...context, held: grant.keysAmong(context.held) });
          // Those of a payout are all from one account.
          await grant.check(drafts[0]);
          return drafts;
        },
      };
    },
    async approve(request) {
      ticket.status = { state: 'waiting' };
      ticket.news = { ...ticket.news, doing: 'Waiting for your answer', isInWindow: true };
      isInInbox = true;
      await appRequest.approval(request).finally(() => {
        isInInbox = false;
      });
      ticket.status = { state: 'sending' };
    },
    tell(news) {
      if (!isInInbox) ticket.news = { ...ticket.news, ...news };
    },
  });
}

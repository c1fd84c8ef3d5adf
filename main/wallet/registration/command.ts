import type { ChainRid } from '../../../shared/ids.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import type { Operation } from '../../postchain/transaction.ts';

/** The `chr` command by which a chain's operator sends an operation that only the admin may. */
export function adminCommand({ name, args }: Operation, rid: ChainRid): string {
  // A flag is the chain's own text, and this goes into someone's shell.
  const quoted = args.map((arg) => `'${formatLiteral(arg).replaceAll("'", `'\\''`)}'`);
  return ['chr tx', name, ...quoted, '--blockchain-rid', rid, '--await --secret ADMIN_KEY_FILE'].join(' ');
}

import { descriptorIdOf, descriptorToGtv } from '../../main/tokens/ft4/descriptor.ts';
import { fromHex } from '../../shared/bytes.ts';
import { soleOwner } from '../../shared/descriptors.ts';
import { sendAs } from './admin.ts';

/** Acts for an FT4 account behind the wallet's back, with a key pair and the descriptor that names it. */
export function scriptFor(client, { accountId }, pair, descriptor = soleOwner(pair.pubKey)) {
  const auth = { name: 'ft4.ft_auth', args: [fromHex(accountId), fromHex(descriptorIdOf(descriptor))] };
  const run = (name, args, ...joining) => sendAs(client, [pair, ...joining], auth, { name, args });
  return {
    pay: (to, { id }, amount) => run('ft4.transfer', [fromHex(to), fromHex(id), amount]),
    add: (joining, added = soleOwner(joining.pubKey)) =>
      run('ft4.add_auth_descriptor', [descriptorToGtv(added)], joining),
    remove: (removed) => run('ft4.delete_auth_descriptor', [fromHex(descriptorIdOf(removed))]),
  };
}

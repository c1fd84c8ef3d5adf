import { LOCAL_SET } from '../../../shared/contract/relays.ts';

const NO_SUCH_ID = '00000000-0000-4000-8000-000000000000';

/** An input that fits a call's schema, made from the wallet's own account, key and asset wherever a field can take them. */
export function inputFor(schema, wallet, field = '') {
  const { def } = schema;
  const inner = (part, name = field) => inputFor(part, wallet, name);
  switch (def.type) {
    case 'object':
      return Object.fromEntries(Object.entries(def.shape).map(([name, part]) => [name, inner(part, name)]));
    case 'array':
      return [inner(def.element)];
    case 'tuple':
      return def.items.map((item) => inner(item));
    case 'map':
      return new Map([['arguments', ['1', { literal: '[2]' }]]]);
    case 'optional':
    case 'nullable':
    case 'default':
      return inner(def.innerType);
    case 'enum':
      return Object.values(def.entries)[0];
    case 'literal':
      return def.values[0];
    default:
      return (
        candidatesFor(field, wallet).find((value) => schema.safeParse(value).success) ??
        (def.options ? inner(def.options[0]) : null)
      );
  }
}

function candidatesFor(field, { chainRid, from, shop, asset, key }) {
  const named = Object.entries({
    'chain|rid|destination': chainRid,
    asset: asset.id,
    account: from.accountId,
    '^to$|recipient|typed': shop,
    'key|signer': key,
    '^set$': LOCAL_SET,
    pasted: `Recipient,Amount,Name\n${shop},1,Shop`,
    line: 'chr query ft4.get_version',
    mount: 'ft4.get_version',
  }).flatMap(([pattern, value]) => (new RegExp(pattern, 'i').test(field) ? [value] : []));
  return [...named, 5n, 1, 3_600_000, false, 'a few plain words', '0'.repeat(16), shop, key, NO_SUCH_ID];
}

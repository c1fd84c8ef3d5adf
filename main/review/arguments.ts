import { formatAmount } from '../../shared/amount.ts';
import { type Asset, symbolOf } from '../../shared/assets.ts';
import { toHex } from '../../shared/bytes.ts';
import { AssetId } from '../../shared/ids.ts';
import {
  fieldsOf,
  itemOf,
  type Parameter,
  type RellField,
  type RellType,
  typeName,
} from '../../shared/rell.ts';
import type { Detail } from '../../shared/review.ts';
import { type Gtv, isDict, sortedEntries } from '../postchain/gtv/value.ts';
import { formatLiteral } from '../postchain/literal/format.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { Facts } from './facts.ts';
import { isPlainName, partyDetail, textDetail } from './words.ts';

/** An argument with more parts than this is shown whole, as one literal. */
const MAX_ROWS = 20;
/** How many of an operation's ids are looked up as assets. */
const MAX_LOOK_UPS = 6;
const HASH_BYTES = 32;

/** An argument, or a part of one. Its type is a node's word, so a value that does not fit it is shown as it stands. */
interface Row {
  label: string;
  value: Gtv;
  type: RellType | undefined;
}

/**
 * An operation's arguments by the names and types that its chain declares, each value in full. No number gets
 * decimals, since nothing says which asset it counts. Bytes may be a secret, so only `mayAsk` shows them to a node.
 */
export function argumentDetails({ name, args }: Operation, facts: Facts, mayAsk: boolean): Detail[] {
  const parameters = parametersOf(name, facts);
  const rows = args.flatMap((value, i) => {
    const parameter = parameters?.[i];
    const whole = { label: nameOf(parameter) ?? `argument ${i + 1}`, value, type: parameter?.type };
    const parts = rowsOf(whole, facts);
    return parts.length > MAX_ROWS ? [whole] : parts;
  });
  const ids = rows.flatMap(({ value }) =>
    value instanceof Uint8Array && value.length === HASH_BYTES ? [AssetId.parse(value)] : [],
  );
  const asked = mayAsk ? [...new Set(ids)].slice(0, MAX_LOOK_UPS) : [];
  const held = [...(facts.wallet?.holdings?.values() ?? [])].flat().map(({ asset }) => asset);
  const assets = [...asked.flatMap((id) => facts.asset(id) ?? []), ...held];
  return rows.map((row) => detailOf(row, assets, facts));
}

/** Undefined where the chain does not declare the operation. */
export function parametersOf(operation: string, { structure }: Facts): Parameter[] | undefined {
  return structure?.callables.find(({ kind, mount }) => kind === 'operation' && mount === operation)
    ?.parameters;
}

function rowsOf(row: Row, facts: Facts): Row[] {
  const type = row.type?.kind === 'nullable' ? row.type.of : row.type;
  const parts = type ? partsOf(row, type, facts) : [];
  return parts.length > 0 ? parts.flatMap((part) => rowsOf(part, facts)) : [{ ...row, type }];
}

function partsOf({ label, value }: Row, type: RellType, { structure }: Facts): Row[] {
  if (type.kind === 'map' && isDict(value)) {
    return sortedEntries(value).map(([key, item]) => ({
      label: `${label}[${formatLiteral(key)}]`,
      value: item,
      type: type.value,
    }));
  }
  if (!Array.isArray(value)) return [];
  const fields = structure && fieldsOf(type, structure.structs);
  const itemType = itemOf(type);
  if (!itemType && fields?.length !== value.length) return [];
  return value.map((item, i) => {
    const name = nameOf(fields?.[i]);
    return {
      label: name ? `${label}.${name}` : `${label}[${i}]`,
      value: item,
      type: itemType ?? fields?.[i]?.type,
    };
  });
}

/** The wallet's own labels, such as "For", begin with a capital, so a chain's that does is quoted. */
function nameOf(field: RellField | undefined): string | undefined {
  if (!field?.name || !isPlainName(field.name)) return undefined;
  return /^[A-Z]/.test(field.name) ? formatLiteral(field.name) : field.name;
}

function detailOf({ label, value, type }: Row, assets: Asset[], facts: Facts): Detail {
  if (!(value instanceof Uint8Array)) return textDetail(label, inWords(value, type));
  const id = toHex(value);
  if (facts.wallet?.names.has(id)) return partyDetail(label, id, facts);
  const asset = assets.find((each) => each.id === id);
  if (!asset) return textDetail(label, formatLiteral(value));
  return {
    label,
    kind: 'id',
    value: id,
    caption: `${symbolOf(asset)}, counted in units of ${formatAmount(1n, asset.decimals)}`,
  };
}

function inWords(value: Gtv, type: RellType | undefined): string {
  if (value === null && type) return 'none';
  if (typeof value === 'bigint' && type?.kind === 'big_integer' && BigInt.asUintN(256, value) === value)
    return formatAmount(value, 0);
  if (typeof value !== 'number') return formatLiteral(value);
  if (type?.kind === 'boolean' && (value === 0 || value === 1)) return value === 1 ? 'yes' : 'no';
  // The position is what gets signed, and the name is only the node's word for it.
  const choice = type?.kind === 'enum' ? type.values[value] : undefined;
  if (choice && isPlainName(choice)) return `${choice} (${value})`;
  const entity = type?.kind === 'entity' ? typeName(type) : '';
  return isPlainName(entity) ? `${entity} number ${value}` : formatLiteral(value);
}

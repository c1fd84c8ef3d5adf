import * as z from 'zod';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import { SignerId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { flag, shortText } from '../../postchain/shapes.ts';

const configReply = z.object({
  rate_limit: z.object({ active: flag, max_points: z.int(), recovery_time: z.int() }),
  auth_descriptor: z.object({ max_rules: z.int(), max_number_per_account: z.int() }),
});

export function readConfig(client: ChainClient) {
  return client.query('ft4.get_config', {}, { shape: configReply });
}

const configuration = z.object({
  gtx: z.object({ rell: z.object({ moduleArgs: z.record(z.string(), z.unknown()) }) }),
});
const commaSeparated = shortText.transform((text) => text.split(',').map((name) => name.trim()));
const accountArguments = z.object({
  auth_flags: z.object({ mandatory: z.union([z.array(shortText), commaSeparated]) }),
});
const adminArguments = z.object({ admin_pubkey: SignerId });

export async function moduleArgumentsOf(client: ChainClient): Promise<Record<string, unknown>> {
  return configuration.safeParse(await client.configuration()).data?.gtx.rell.moduleArgs ?? {};
}

/** What no query tells, and only the chain's configuration shows. */
export async function readModuleArguments(client: ChainClient) {
  const modules = await moduleArgumentsOf(client);
  const accounts = accountArguments.safeParse(modules['lib.ft4.core.accounts']).data;
  return {
    mandatoryFlags: accounts?.auth_flags.mandatory ?? [MANAGE, TRANSFER],
    admin: adminArguments.safeParse(modules['lib.ft4.core.admin']).data?.admin_pubkey ?? null,
  };
}

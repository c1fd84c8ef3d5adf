import * as z from 'zod';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import { SignerId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { flag, shortText } from '../../postchain/shapes.ts';
import { ifOffered } from '../optional.ts';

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
const commaSeparated = z.pipe(
  shortText,
  z.transform((text) => text.split(',').map((name) => name.trim())),
);
const names = z.union([z.array(shortText), commaSeparated]);
const accountArguments = z.object({
  auth_flags: z.object({ mandatory: names }),
});
const adminArguments = z.object({ admin_pubkey: SignerId });

const AUTH_MODULE = 'lib.ft4.core.auth';
const authArguments = z.object({ [AUTH_MODULE]: z.object({ evm_signatures_authorized_operations: names }) });

export async function moduleArgumentsOf(client: ChainClient): Promise<Record<string, unknown>> {
  return configuration.safeParse(await client.configuration()).data?.gtx.rell.moduleArgs ?? {};
}

/**
 * The app's operations that may take `ft4.evm_signatures`. FT4 also lets only these stand in for its own
 * `register_account`, whatever kind of key signs.
 */
export async function readConsentOperations(client: ChainClient): Promise<string[]> {
  const asked = await ifOffered(client.query('rell.get_module_args', { modules: [AUTH_MODULE] }), null);
  const modules = authArguments.safeParse(asked ?? (await moduleArgumentsOf(client))).data;
  return modules?.[AUTH_MODULE].evm_signatures_authorized_operations ?? [];
}

/** What no query of FT4's tells, and only the chain's configuration shows. */
export async function readModuleArguments(client: ChainClient) {
  const modules = await moduleArgumentsOf(client);
  const accounts = accountArguments.safeParse(modules['lib.ft4.core.accounts']).data;
  return {
    mandatoryFlags: accounts?.auth_flags.mandatory ?? [MANAGE, TRANSFER],
    admin: adminArguments.safeParse(modules['lib.ft4.core.admin']).data?.admin_pubkey ?? null,
  };
}

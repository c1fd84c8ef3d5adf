import { Module } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import { boolean, integer, text } from '../dapp/types.ts';

export const info = new Module('lib.ft3.core', 'ft3');

const rateLimit = {
  rate_limit_active: boolean,
  rate_limit_max_points: integer,
  rate_limit_recovery_time: integer,
  rate_limit_points_at_account_creation: integer,
};

export const infoOf = info.arguments(
  info.struct('module_args', {
    my_blockchain_name: text,
    my_blockchain_website: text,
    my_blockchain_description: text,
    ...rateLimit,
  }),
  ({ my_blockchain_name: name, my_blockchain_website: website, my_blockchain_description, ...limiter }) => ({
    name,
    website,
    description: my_blockchain_description,
    ...limiter,
  }),
);

info.query(
  'get_blockchain_info',
  {},
  tuple({ name: text, website: text, description: text, ...rateLimit }),
  infoOf,
);

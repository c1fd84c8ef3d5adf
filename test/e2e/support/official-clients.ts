import { createRequire } from 'node:module';

// As CommonJS, so that both share Node's Buffer and one copy of postchain-client.
const require = createRequire(import.meta.url);
export const { createAmount, createKeyStoreInteractor } = require('@chromia/ft4');
const postchain = require('postchain-client');
export const { createClient, gtv } = postchain;
postchain.logger.setLogLevel(postchain.logger.LogLevel.Disabled);

// Their decoder tries each type on each value, and makes an error with a stack for every miss. To map all those
// stacks to their sources, as Playwright does, holds up one transfer for longer than a test waits on a busy machine.
const mapToSources = Error.prepareStackTrace;
Error.prepareStackTrace = (error, frames) =>
  error.constructor.name === 'ReporterError' ? error.message : mapToSources(error, frames);

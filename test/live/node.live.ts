import { chainScenarios } from './scenarios.ts';

const { LATCHKEY_LIVE_URL: url, LATCHKEY_LIVE_CHAIN: chain } = process.env;

chainScenarios(() => ({ url, chain, pause: 500 }));

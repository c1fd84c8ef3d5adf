import { connect } from '../../../app/provider/index.ts';
import { dappWith } from './dapp.js';

window.dapp = dappWith(async (_, { url }) => (await connect({ name: 'Baseline', url })).keyStore());

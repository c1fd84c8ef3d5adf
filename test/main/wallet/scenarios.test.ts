import { twinScenarios } from '../../support/twin-scenarios.ts';

twinScenarios(['ft4-v2', 'ft3']);

import { twinScenarios } from '../../support/twin-scenarios.ts';

twinScenarios(['ft4']);

#!/usr/bin/env node
import { runCommandLine } from './commands.ts';

void runCommandLine(process.argv.slice(2));

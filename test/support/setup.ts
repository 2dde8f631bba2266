// Test files share their loaded modules, so each tidies up after itself here, and not in a module that runs once.

import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { folder, session } from './engine';

mkdirSync(folder, { recursive: true });
process.env.CAUSAL_CACHE = join(folder, 'cache');

afterAll(async () => {
  await session.close();
  rmSync(folder, { recursive: true, force: true });
});

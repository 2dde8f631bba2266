import { expect, it } from 'vitest';
import { OVERSIZED, writeOversized } from '../../bench/oversized.mjs';
import { LIMITS } from '../../src/base/limits';
import { grouped, megabytes } from '../../src/base/wording';
import { causal, folder } from '../support/engine';

it.each(Object.keys(OVERSIZED))('refuses input past the limit on %s, and names the limit', async (name) => {
  const { status, stdout, stderr } = await causal(...writeOversized(name, folder));
  const most = LIMITS[name];
  expect(stdout + stderr).toContain(name.endsWith('Bytes') ? megabytes(most) : grouped(most));
  expect(stdout + stderr).toMatch(/\[(too-large|too-many-levels|bad-lag)\]/);
  expect(status).toBe(1);
});

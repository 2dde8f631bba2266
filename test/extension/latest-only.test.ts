import { expect, it } from 'vitest';
import { latestOnly } from '../../src/extension/latest-only';

it('skips what is overtaken, and goes on after a failure', async () => {
  const sent = [];
  const send = latestOnly(async (value) => {
    sent.push(value);
    if (value === 1) throw new Error('closed');
  });
  for (const value of [1, 2, 3, undefined]) send(value);
  await expect.poll(() => sent).toStrictEqual([1, undefined]);
});

import { afterEach, expect, it, vi } from 'vitest';
import { adviser } from '../../src/base/control';

afterEach(() => vi.restoreAllMocks());

it('shows advice only once a job has gone on for a while, and only once', () => {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  const shown = [];
  const advise = adviser((advice) => shown.push(advice));
  advise({ message: '', advice: 'early' });
  clock.mockReturnValue(60_000);
  for (const advice of [undefined, 'due', 'again']) advise({ message: '', advice });
  expect(shown).toEqual(['due']);
});

// What a search prints before its graph.
import { expect, it } from 'vitest';
import { Control } from '../../src/base/control';
import { resultText } from '../../src/questions/results/result-text';
import { describeValidity } from '../../src/search/describe';
import { dataLine, search, session, sourceOf } from '../support/engine';

const headOf = (report) => resultText(report).split('\n\n')[0].split('\n');

/** One cause of many, whose effects no set can separate from it. */
function hub(effects) {
  const names = ['season', ...Array.from({ length: effects }, (_, index) => `m${index}`)];
  const correlation = (a, b) => (a === b ? 1 : a === 0 || b === 0 ? 0.5 : 0.25);
  const rows = names.map((_, a) => names.map((_, b) => correlation(a, b)).join());
  return dataLine([names.join(), ...rows, ''].join('\n'), '(kind = correlation, rows = 100000)');
}

it('folds any number of conflicts into one line, and points to trust', async () => {
  const { report } = await search(hub(3));
  const conflicts = Array.from({ length: 12 }, () => ({ nodes: [], message: 'A collider was skipped.' }));
  const head = headOf({ ...report, conflicts, conflictCount: 12 });
  expect(head).toHaveLength(5);
  expect(head.slice(3).join(' ')).toMatch(/12 orientations were skipped.*`conflicts`.*`trust`/);
});

it('calls no graph valid, and speaks of knowledge only where there is some', () => {
  const [plain, narrowed, neither] = ['cpdag', 'knowledge', 'neither'].map((kind) => describeValidity({ kind }));
  for (const text of [plain, narrowed]) expect(text).toMatch(/does not make them right/);
  expect(neither).toMatch(/`repair`/);
  expect(plain + neither).not.toMatch(/knowledge|valid/);
});

it('names the node that makes a search slow, in its progress or when its time is up', async () => {
  const advice = new Set();
  await session.search(sourceOf(hub(9)), {}, new Control(undefined, (progress) => advice.add(progress.advice)));
  expect([...advice].at(-1)).toMatch(/season, which has 9 neighbours.*depth = 3/);
  const { report } = await search(hub(45), { timeout: 1 });
  expect(report.warnings.join()).toMatch(/timed out.*season, which has 45 neighbours.*depth/);
});

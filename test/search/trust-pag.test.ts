// `trust` on the result of a search that allows hidden causes.
import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { CIRCLE, type Edge, ENDS, edgeBetween, edgeKey, MARKS } from '../../src/graph/marks';
import { Random } from '../../src/numeric/random';
import { countEdges } from '../../src/search/bootstrap';
import { judgePagEdges, pagVerdictOf } from '../../src/search/trust/verdicts';
import { ask, file } from '../support/engine';

it.each([
  ['o-o', 27, true, 'firm'],
  ['o->', 27, false, 'stable'],
  ['->', 26, true, 'unsure'],
  ['->', 15, true, 'unsure'],
  ['->', 14, true, 'doubtful'],
  ['<->', 30, true, 'unsure'],
  ['--', 30, true, 'unsure'],
  ['o--', 30, true, 'unsure'],
  ['<->', 14, true, 'doubtful'],
] as const)('judges %s in %i of 30 resamples, where soundness is %s, as %s', (mark, count, isSound, verdict) => {
  expect(pagVerdictOf(mark, count / 30, isSound)).toBe(verdict);
});

it('doubts no edge for want of resamples', () => {
  const [{ verdict }] = judgePagEdges([['A', '->', 'B']], { stability: { resamples: [], pairs: [] }, isSound: true });
  expect(verdict).toBe('unsure');
});

it('counts the shares of all six marks, in both directions', async () => {
  const random = new Random(1);
  const all = MARKS.flatMap((mark): Edge[] => [
    ['A', mark, 'B'],
    ['B', mark, 'A'],
  ]);
  const drawn = range(200).map(() => all[random.below(all.length + 3)]);
  const stability = await countEdges(range(200), new Control(), async (at) => (drawn[at] ? [drawn[at]] : []));
  const share = (passes) => drawn.filter((edge) => edge && passes(edge)).length / 200;
  const endAt = (node, [from, mark]) => ENDS[mark][node === from ? 0 : 1];
  for (const { edge, adjacent, same, upheld } of judgePagEdges(all, { stability, isSound: true })) {
    const blurred = (other) => {
      const [atA, atB] = [...'AB'].map((node) => (endAt(node, edge) === CIRCLE ? CIRCLE : endAt(node, other)));
      return edgeBetween('A', atA, atB, 'B');
    };
    expect([adjacent, same, upheld]).toEqual([
      share(() => true),
      share((other) => edgeKey(other) === edgeKey(edge)),
      share((other) => edgeKey(blurred(other)) === edgeKey(edge)),
    ]);
  }
});

/** A -> X <- hidden -> Y <- B, and Y -> Z. */
function confounded(algorithm: string, bend = (value: number) => value): string {
  const random = new Random(2);
  const lines = range(2000).map(() => {
    const [a, b, hidden] = range(3).map(() => random.normal());
    const [x, y] = [a, b].map((cause) => cause + hidden + random.normal());
    return [a, b, x, y, bend(y) + random.normal()].join();
  });
  file('confounded.csv', ['A,B,X,Y,Z', ...lines].join('\n'));
  return `data "confounded.csv"\nsearch ${algorithm}`;
}

it.each(['fci', 'rfci'])('judges %s by its resamples, and rings no alarm for a hidden cause', async (algorithm) => {
  const { edges, alarms, missing, secondOpinion, unchecked } = await ask(confounded(algorithm), 'trust');
  expect(edges.map(({ edge, verdict }) => `${edge.join(' ')} ${verdict}`).sort()).toEqual([
    'A o-> X firm',
    'B o-> Y firm',
    'X <-> Y unsure',
    'Y -> Z firm',
  ]);
  expect([alarms, missing, secondOpinion]).toEqual([[], [], undefined]);
  expect(unchecked).toEqual([expect.stringContaining('allows for hidden'), expect.stringContaining('at best unsure')]);
});

it('still rings for a curve, and then calls nothing firm', async () => {
  const curved = confounded('fci', (value) => value + 0.2 * value ** 2);
  const { edges, alarms } = await ask(curved, 'trust');
  expect(alarms.map(({ code }) => code)).toContain('not-linear');
  expect(new Set(edges.map(({ verdict }) => verdict))).toEqual(new Set(['stable', 'unsure']));
});

it('points from a class of DAGs to FCI', async () => {
  expect((await ask(confounded('pc'), 'trust (resamples = 1)')).unchecked[0]).toContain('`search fci`');
});

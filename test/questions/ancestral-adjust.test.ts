import { describe, expect, it } from 'vitest';
import { statedBy } from '../../src/graph/ancestral-checks';
import { Knowledge } from '../../src/graph/knowledge';
import { ARROW, CIRCLE, TAIL } from '../../src/graph/marks';
import { pagOfMag } from '../../src/graph/pag';
import { NOWHERE } from '../../src/model/problem';
import { biasPicture } from '../../src/questions/graph/bias-picture';
import { adjustmentIn, effectQuery, judgeSet } from '../../src/questions/graph/effect-query';
import { Subject } from '../../src/questions/subject';
import { endAt, hasMarksOf, randomMag, rulesOfMag, slowMagClass } from '../support/ancestral';
import { ask, dataLine, modelText, sourceOf } from '../support/engine';
import { allSubsets, forSeeds, minimalAmong, setTexts, slowDescendants, slowPaths } from '../support/graphs';

/** The sets that meet the three conditions of Perković, Textor, Kalisch and Maathuis (2018), path by path. */
function slowValidSets(graph, xs, y) {
  const end = (node, other) => endAt(graph, node, other);
  const adjacent = (a, b) => graph.adjacency.adjacent(graph.index(a), graph.index(b));
  const pathsOf = (from, to, avoid) =>
    slowPaths(graph, from, to, avoid).map((steps) => [from, ...steps.map((s) => s.to)]);
  const mayBeCausal = (path) => path.slice(1).every((to, step) => end(path[step], to) !== ARROW);
  const points = (a, b) => adjacent(a, b) && end(a, b) === TAIL;
  const isCollider = (path, at) => end(path[at], path[at - 1]) === ARROW && end(path[at], path[at + 1]) === ARROW;
  const inner = (path) => [...path.keys()].slice(1, -1);
  const isVisible = (x, w) =>
    points(x, w) &&
    graph.names
      .filter((far) => far !== w && !adjacent(far, w))
      .flatMap((far) => pathsOf(far, x, [w]))
      .some(
        (path) =>
          end(x, path.at(-2)) === ARROW && inner(path).every((at) => isCollider(path, at) && points(path[at], w)),
      );
  const proper = xs.flatMap((x) => pathsOf(x, y, xs));
  const causal = proper.filter(mayBeCausal);
  if (!causal.every(([x, w]) => isVisible(x, w))) return [];
  const onCausal = [...new Set(causal.flatMap((path) => path.slice(1)))];
  const isForbidden = (name) => onCausal.some((node) => pathsOf(node, name).some(mayBeCausal));
  const isDefinite = (path, at) => {
    const ends = [end(path[at], path[at - 1]), end(path[at], path[at + 1])];
    return ends.includes(TAIL) || !ends.includes(CIRCLE) || !adjacent(path[at - 1], path[at + 1]);
  };
  const others = proper.filter((path) => !mayBeCausal(path) && inner(path).every((at) => isDefinite(path, at)));
  const blocks = (set, path, at) =>
    isCollider(path, at) ? !set.some((name) => slowDescendants(graph, [path[at]]).has(name)) : set.includes(path[at]);
  return allSubsets(graph.names.filter((name) => name !== y && !xs.includes(name) && !isForbidden(name))).filter(
    (set) => others.every((path) => inner(path).some((at) => blocks(set, path, at))),
  );
}

function solved(graph, kind, xs, y) {
  const subject = Subject.ofModel(sourceOf(`graph ${kind}\n${modelText(graph)}exposure ${xs}\noutcome ${y}\n`).model);
  const call = { name: 'adjust', span: NOWHERE, first: [], second: [], given: [], options: {} };
  const adjustment = adjustmentIn(subject, effectQuery(subject, call));
  const subsets = allSubsets(graph.names.filter((name) => name !== y && !xs.includes(name)));
  return {
    valid: subsets.filter((set) => judgeSet(subject, adjustment, graph.indicesOf(set)).valid),
    minimal: [...(adjustment.minimalSets?.() ?? [])].map((set) => graph.namesOf(set)),
  };
}

describe('adjustment in a MAG or PAG', () => {
  it('meets the three conditions, path by path', () => {
    let needingSets = 0;
    forSeeds(60, (random, seed) => {
      const mag = randomMag(random, 7, 0.33, 0.06);
      const arrows = random.shuffle(pagOfMag(mag).edges.filter(([, mark]) => mark === '->'));
      const [x, , y] = arrows[0] ?? random.shuffle([...mag.names]);
      const xs = seed % 3 ? [x] : [x, mag.names.find((name) => name !== x && name !== y)];
      for (const [kind, graph] of Object.entries({ mag, pag: pagOfMag(mag) })) {
        const [wanted, found] = [slowValidSets(graph, xs, y), solved(graph, kind, xs, y)];
        expect(setTexts(found.valid)).toEqual(setTexts(wanted));
        expect(setTexts(found.minimal)).toEqual(setTexts(minimalAmong(wanted)));
        if (found.minimal[0]?.length > 0) needingSets++;
      }
    });
    expect(needingSets).toBeGreaterThan(10);
  });

  it('gives only sets that work in every member of a PAG that knowledge has narrowed', () => {
    let setCount = 0;
    forSeeds(40, (random) => {
      const mag = randomMag(random, 5, 0.5, 0.1);
      if (mag.edges.length > 7) return;
      const narrowed = pagOfMag(mag, statedBy(new Knowledge(mag.names, rulesOfMag(random, mag, 0.4)), mag));
      const members = slowMagClass(mag).filter((member) => hasMarksOf(member, narrowed));
      const queries = narrowed.edges.filter(([, mark]) => mark === '->');
      for (const [x, , y] of queries) {
        const found = setTexts(solved(narrowed, 'pag', [x], y).valid);
        for (const member of found.length > 0 ? members : [])
          expect(setTexts(slowValidSets(member, [x], y))).toEqual(expect.arrayContaining(found));
        setCount += found.length;
      }
    });
    expect(setCount).toBeGreaterThan(30);
  });

  const VISIBLE = 'graph pag\nW o-> X\nZ o-> X\nZ -> Y\nX -> Y\n';

  it.each([
    ['graph mag\nX -> Y', ['X', '->', 'Y'], 'X -> Y is not visible, so a hidden common cause of X and Y cannot'],
    ['X o-> Y\nW o-> Y', ['X', 'o->', 'Y'], 'X may cause Y or only share a hidden cause'],
    ['M o-o X\nM o-o Y', ['M', 'o-o', 'X'], 'the direction of X o-o M, which starts X o-o M o-o Y, is open'],
  ])('blames an edge of %j', async (text, edge, words) => {
    const answer = await ask(text, 'adjust X -> Y');
    expect(answer).toMatchObject({ sets: [], blamed: edge, summary: expect.stringContaining(words) });
    const picture = biasPicture(Subject.ofModel(sourceOf(`${text}\nexposure X\noutcome Y`).model));
    expect(picture).toMatchObject({ biasing: [edge], sets: [], verdict: expect.stringContaining(words) });
  });

  it('judges and mends the adjusted set, and colours the edges as drawn', async () => {
    const text = `${VISIBLE}Y -> D\nexposure X\noutcome Y\n`;
    const { sets, optimal, adjusted, notices } = await ask(`${text}adjusted D`, 'adjust');
    expect([sets, optimal, notices]).toEqual([[['Z']], null, undefined]);
    expect(adjusted).toMatchObject({ valid: false, add: ['Z'], remove: ['D'] });
    const { causal, biasing } = biasPicture(Subject.ofModel(sourceOf(text).model));
    expect([causal.join(' '), biasing.join(' ')]).toEqual(['X,->,Y', 'Z,o->,X Z,->,Y']);
  });

  it.each([
    ['graph mag\nX -- W\nX -> Y', '', 'X -- W says that the sample is selected'],
    ['X o-- W\nX o-> Y', '', 'does not cover selection'],
    [`${VISIBLE}selected W`, '', 'selected on W'],
    [VISIBLE, '(effect = direct)', 'only the total effect'],
    ['X[t-1] o-> X\nX -> Y', '', 'with lags'],
    ['graph pag\nX o-o A o-o Y o-o B o-o X', '', 'has no chord'],
    ['graph pag\nX -> A -> Y -> X', '', 'the cycle'],
  ])('refuses %j %s', async (text, options, words) => {
    await expect(ask(text, `adjust X -> Y ${options}`)).rejects.toThrow(words);
  });

  it.each([
    ['graph pag\nW o-> X -> Y\nforbid X -> W', 'Knowledge has narrowed'],
    ['graph pag\nW o-> X -> Y', 'This is not a PAG'],
    [`${VISIBLE}W o-o A o-o B\nambiguous W, A, B`, 'whether A is a collider between W and B'],
    ['W o-o X o-o Y\nforbid X -> W', 'the knowledge would settle more'],
  ])('says what an answer about %j rests on', async (text, words) => {
    expect((await ask(text, 'adjust X -> Y')).shown).toContain(words);
  });

  it('serves effect', async () => {
    const rows = Array.from({ length: 40 }, (_, row) => {
      const [w, z] = [Math.sin(row), Math.cos(3 * row)];
      const x = w + z + Math.sin(7 * row);
      return [w, z, x, 2 * x + 3 * z + Math.cos(11 * row) / 1000].join();
    });
    const data = dataLine(['W,Z,X,Y', ...rows].join('\n'));
    const { effects } = await ask(data + VISIBLE, 'effect X -> Y');
    expect(effects).toMatchObject([{ given: ['Z'], estimate: expect.closeTo(2, 2) }]);
    expect((await ask(data + VISIBLE, 'effect Y -> X')).effects).toMatchObject([{ estimate: 0, given: null }]);
    await expect(ask(`${data}graph mag\nX -> Y`, 'effect X -> Y')).rejects.toThrow('not visible');
  });
});

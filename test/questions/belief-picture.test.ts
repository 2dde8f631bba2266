import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Control } from '../../src/base/control';
import { applyEdits } from '../../src/base/text';
import { editsFor } from '../../src/language/actions';
import { withTrials } from '../../src/model/findings';
import { spellFinding } from '../../src/model/states';
import { beliefPicture } from '../../src/questions/network/belief-picture';
import { session, sourceOf } from '../support/engine';
import { forSeeds } from '../support/graphs';

const ORCHARD = readFileSync('examples/orchard.causal', 'utf8');

function notesIn(text) {
  const { nodes } = beliefPicture(session.context(sourceOf(text), new Control()));
  return Object.fromEntries(nodes.flatMap(([name, , notes]) => (notes ? [[name, notes]] : [])));
}

it('gives each decision its best policy, without situations that cannot happen', () => {
  // Buying gives 90.1 against 84. Unwarned, frost has 2.9% after a forecast and 20% without one, and heating pays from 21.4%.
  expect(notesIn(ORCHARD)).toEqual({
    Forecast: ['best: buy'],
    Heaters: ['best, by Warning:', 'given → light', 'none → leave'],
  });
});

it("tells the file's own policy, a finding and a blind choice from the best policy", () => {
  expect(notesIn(`${ORCHARD}\nfunction Heaters(Warning) { given: leave; none: light }`).Heaters).toEqual([
    'policy, by Warning:',
    'given → leave',
    'none → light',
  ]);
  expect(notesIn(`${ORCHARD}\nobserve Forecast = skip`).Forecast).toEqual(['settled by a finding']);
  expect(notesIn('node A: x, y\nP(A) = 0.5, 0.5\ndecision D: go, stay')).toEqual({ D: ['taken at random'] });
});

it('shows ties, and shortens a long policy to its exceptions', () => {
  const net = (rows) =>
    `node A: a, b, c, d, e, f, g, h\nP(A) = ${Array(8).fill(0.125)}\ndecision D: go, stay\nA -> D\nutility U(A, D) {\n${rows}\n}`;
  expect(notesIn(net('  *, *: 0; *, stay: 1; c, go: 2; d, go: 1')).D).toEqual([
    'best, by A:',
    'c → go',
    'd → go or stay',
    'otherwise → stay',
  ]);
});

it('ends with the same findings whether clicks are tried or written into the text', () => {
  const start = 'node A: x, y, z\nnode B: x, y\nP(A) = 0.2, 0.3, 0.5\nP(B) = 0.5, 0.5\nobserve A != x, B = y\n';
  const findingsOf = (model) => model.findings.map(spellFinding).sort();
  forSeeds(40, (random) => {
    const any = (items) => random.shuffle([...items])[0];
    const trials = [];
    let text = start;
    for (let step = 0; step < 8; step++) {
      const toggle = { type: 'toggleFinding', name: any('AB'), state: any('xy'), kind: any(['is', 'not', 'do']) };
      trials.push(random.uniform() < 0.8 ? toggle : { type: 'retract', name: any(['A', 'B', undefined]) });
      text = applyEdits(text, editsFor({ parsed: sourceOf(text).parsed }, trials.at(-1)));
      expect(findingsOf(withTrials(sourceOf(start).model, trials))).toEqual(findingsOf(sourceOf(text).model));
    }
  });
});

it('passes over a tried state that the file no longer has', () => {
  const trial = { type: 'toggleFinding', name: 'A', state: 'gone', kind: 'is' };
  expect(withTrials(sourceOf('node A: x, y').model, [trial]).findings).toEqual([]);
});

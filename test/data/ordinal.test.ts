import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { read } from '../support/engine';
import { csv } from '../support/tables';

/** Reads a column that goes through the words again and again. */
async function columnOf(words, options = {}, name = 'x') {
  const cells = range(60).map((row) => words[row % words.length]);
  const { data, notices } = await read(csv([[name], ...cells.map((cell) => [`"${cell}"`])]), options);
  const [column] = data.columns;
  return { ...column, notices, cells, spelled: [...column.codes].map((code) => column.levels[code]) };
}

describe('the ordinal option', () => {
  it.each([
    [['-1', '2', '10', '11.5']],
    [['Never', 'Rarely', 'Sometimes', 'Often', 'Always']],
    [['Strongly disagree', 'Disagree', 'Neither agree nor disagree', 'Agree', 'Strongly Agree']],
    [['not at all worried', 'not very worried', 'somewhat worried', 'very worried']],
    [['1 low', '2 so-so', '10 top']],
    [['<5', '5-9', '10-19', '20+']],
    [['none', '1', '2', '>2']],
    [['Under $5,000', '$5,000 to $9,999', '$10,000 or more']],
    [['(-Inf,-2]', '(-2,0]', '(0,100]', '(100,200]']],
  ])('orders %j', async (words) => {
    const { levels, ordered, notices, cells, spelled } = await columnOf(words.toReversed(), { ordinal: ['x'] });
    expect({ levels, ordered, notices }).toEqual({ levels: words, ordered: true, notices: [] });
    expect(spelled).toEqual(cells);
  });

  it('refuses words of no known order', async () => {
    const { ordered, notices } = await columnOf(['egg', 'larva', 'adult'], { ordinal: ['x'] });
    expect(ordered).toBeUndefined();
    expect(notices).toMatchObject([{ severity: 'error', fixes: [{ key: 'scales', value: '"adult < egg < larva"' }] }]);
  });
});

describe('the scales option', () => {
  const scales = ['egg < larva < pupa < adult'];

  it('orders any column of its words, unless that is declared discrete', async () => {
    const words = ['Egg', 'larva', 'adult'];
    expect(await columnOf(words, { scales })).toMatchObject({ levels: words, ordered: true, notices: [] });
    expect((await columnOf(words, { scales, discrete: ['x'] })).ordered).toBeUndefined();
  });

  it('names the word that keeps a column off its scale', async () => {
    const words = ['egg', 'larva', 'adult', "Don't know"];
    const { notices } = await columnOf(words, { scales });
    expect(notices.map(({ fixes }) => fixes[0])).toEqual([{ key: 'missing', value: `"Don't know"` }]);
    expect(await columnOf(words, { scales, missing: ["Don't know"] })).toMatchObject({ ordered: true, missing: 15 });
  });
});

describe('words without an option', () => {
  it.each([
    [['never', 'sometimes', 'always']],
    [['Poor', 'Fair', 'Good', 'Very_good', 'Excellent']],
    [['StronglyDisagree', 'Disagree', 'Agree']],
    [['none', 'mild', 'severe']],
    [['1 = good', '2 = fair', '3 = poor']],
    [['0', '1', '2', '3+']],
    [['5-', '20-', '100-']],
    [['< 15k', '15-25k', '25-40k', '> 40k']],
    [['5 mg', '10 mg', '20 mg']],
  ])('are ordinal: %j', async (words) => {
    const { levels, ordered, notices } = await columnOf(words.toReversed());
    expect({ levels, ordered }).toEqual({ levels: words, ordered: true });
    expect(notices).toMatchObject([{ code: 'looks-ordinal', severity: 'info' }]);
    expect(await columnOf(words, { discrete: ['x'] })).toMatchObject({ levels: words.toSorted(), notices: [] });
  });

  it.each([
    [['red', 'green', 'blue']],
    [['1 north', '2 south', '3 east']],
    [['site1', 'site2', 'site3']],
    [['(1)', '(2)', '(3)']],
    [['0-1', '2-1', '3-0']],
    [['2 years', '6 months', '3 weeks']],
    [['<100k', '100k-900k', '1M+']],
    [['I', 'II', 'III']],
  ])('have no order: %j', async (words) => {
    const { levels, ordered, notices } = await columnOf(words);
    expect({ levels, ordered, notices }).toEqual({ levels: words.toSorted(), ordered: undefined, notices: [] });
  });

  it('are pointed out where only a non-answer is off the scale', async () => {
    const { ordered, notices } = await columnOf(['low', 'medium', 'high', 'Refused']);
    expect([ordered, notices[0].fixes[0]]).toEqual([undefined, { key: 'missing', value: '"Refused"' }]);
  });
});

describe('whole numbers', () => {
  const random = new Random(1);
  const names = ['a', 'b', 'c', 'd'];
  const rating = (latent) => 1 + [-1.2, -0.4, 0.4, 1.2].filter((cut) => latent > cut).length;
  const ratings = (trait = random.normal()) =>
    [0.7, -0.7, 0.7, 0.7].map((loading) => rating(loading * trait + 0.7 * random.normal()));

  async function judged(rowOf, options) {
    const { data, notices } = await read(csv([names, ...range(400).map(() => rowOf())]), options);
    return { ordered: data.columns.filter(({ ordered }) => ordered).map(({ name }) => name), notices };
  }

  it('are ratings where they rise and fall together, in one notice', async () => {
    expect(await judged(ratings)).toMatchObject({ ordered: names, notices: [{ code: 'looks-ordinal' }] });
    expect(await judged(ratings, { discrete: names })).toEqual({ ordered: [], notices: [] });
  });

  const shuffles = ['31524', '25143', '42513', '14253'];
  it.each([
    ['independent', () => names.map(() => 1 + random.below(5))],
    ['shuffled', () => ratings().map((value, column) => shuffles[column][value - 1])],
    ['noisy copies', (state = random.below(5)) => names.map(() => (random.uniform() < 0.7 ? state : random.below(5)))],
  ])('stay codes where they are %s, with the fix', async (_, rowOf) => {
    const { ordered, notices } = await judged(rowOf);
    expect(ordered).toEqual([]);
    expect(notices.map(({ fixes }) => fixes[0])).toEqual([{ key: 'ordinal', value: 'a, b, c, d' }]);
  });

  it('are judged by a telling name', async () => {
    expect((await columnOf([0, 1, 2], {}, 'numKids')).ordered).toBe(true);
    expect((await columnOf([1, 2, 3, 4], {}, 'pain_score')).ordered).toBe(true);
    expect((await columnOf([1, 2, 3, 4], {}, 'region')).notices).toEqual([]);
  });
});

import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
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
    expect(notices).toMatchObject([{ fixes: [{ key: 'missing', value: `"Don't know"` }] }]);
    expect(await columnOf(words, { scales, missing: ["Don't know"] })).toMatchObject({ ordered: true, missing: 15 });
  });
});

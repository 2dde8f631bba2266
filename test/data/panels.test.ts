import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { laggedTable } from '../../src/data/lagged';
import { numbersOf } from '../../src/data/table';
import { Random } from '../../src/numeric/random';
import { bootstrapRows, rowsOfUnits, unitsToDraw } from '../../src/search/bootstrap';
import { ask, dataLine, read, search } from '../support/engine';
import { csv } from '../support/tables';

const day = (days, months = 0) => new Date(Date.UTC(2019, 10 + months, 4 + days)).toISOString().slice(0, 10);
const reordered = (date, form) => date.replace(/(\d+)-(\d+)-(\d+)/, form);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** How the time of a step is written, and what the step is then called. */
const CLOCKS = [
  [(step) => 1990 + step, '1'],
  [(step) => 1952 + 5 * step, '5'],
  [(step) => step / 10, '0.1'],
  [(step) => 1990 + step / 4, '0.25'],
  [(step) => (1990 + step / 12).toFixed(3), '0.0833'],
  [(step) => `${1990 + Math.floor(step / 4)}.${1 + (step % 4)}`, '1 quarter'],
  [(step) => `${1990 + Math.floor(step / 4)} Q${1 + (step % 4)}`, '1 quarter'],
  [(step) => `${MONTHS[step % 12]} ${1990 + Math.floor(step / 12)}`, '1 month'],
  [(step) => day(0, step).slice(0, 7), '1 month'],
  [(step) => day(0, step).slice(0, 7).replace('-', ''), '1 month'],
  [(step) => day(-4, step), '1 month'],
  [(step) => day(step), '1 day'],
  [(step) => day(step).replaceAll('-', ''), '1 day'],
  [(step) => day(14 * step), '2 weeks'],
  [(step) => day(7 * Math.floor(step / 5) + (step % 5)), '1 weekday'],
  [(step) => reordered(day(step), '$3/$2/$1'), '1 day'],
  [(step) => reordered(day(step), '$2/$3/$1'), '1 day'],
  [(step) => new Date(Date.UTC(2020, 1, 28, 6 * step)).toISOString(), '6 hours'],
  [(step) => `${1990 + step}/${String(1991 + step).slice(2)}`, '1 year'],
  [(step) => `wave ${step}`, '1'],
];

/** With gaps, and in no order. x follows y of the step before. */
function panel(random, units, steps) {
  const rows = range(units).flatMap((unit) => {
    const ys = range(steps + 1).map(() => Number(random.normal().toFixed(3)));
    const xOf = (step) => Number((ys[step] + random.normal() / 2).toFixed(3));
    return range(steps).map((step) => ({ unit, step, x: xOf(step), y: ys[step + 1] }));
  });
  return random.shuffle(rows.filter(() => random.uniform() < 0.85));
}

const textOf = (rows, clock = (step) => 2000 + step) =>
  csv([['who', 'when', 'x', 'y'], ...rows.map(({ unit, step, x, y }) => [`u${unit}`, clock(step), x, y])]);
const pastOf = (rows, { unit, step }, lag) => rows.find((other) => other.unit === unit && other.step === step - lag);
const OPTIONS = '(unit = who, time = when)';

it.each(CLOCKS.map(([clock, step]) => [clock(3), step, clock]))(
  'joins times such as %s, by a step of %s, as a search of all rows does',
  async (example, step, clock) => {
    const rows = panel(Random.named(1, String(example)), 4, 30);
    const dataset = await read(textOf(rows, clock), { unit: 'who', time: 'when' });
    const { series, meaning, doubts } = dataset.timeline();
    expect([meaning, doubts]).toEqual([`A lag is a step of ${step} in when, within each who.`, []]);
    for (const lags of [
      [0, 1],
      [0, 1, 2],
      [0, 3],
    ]) {
      const joined = rows
        .toSorted((a, b) => a.unit - b.unit || a.step - b.step)
        .map((row) => lags.map((lag) => pastOf(rows, row, lag)?.x))
        .filter((values) => !values.includes(undefined));
      const xs = laggedTable(dataset.data, lags, series).columns.filter(({ name }) => name.startsWith('x'));
      expect(xs.map((column) => [...numbersOf(column)])).toEqual(
        lags.map((_, at) => joined.map((values) => values[at])),
      );
    }
  },
);

describe('a panel', () => {
  const rows = panel(new Random(2), 12, 20);
  const data = () => dataLine(textOf(rows), OPTIONS);
  const pairs = rows.filter((row) => pastOf(rows, row, 1)).map((row) => [row.x, pastOf(rows, row, 1).y]);

  it('gives the answers of a table that was joined beforehand', async () => {
    const [lagged, plain] = [`${data()}y[t-1] -> x\n`, `${dataLine(csv([['x', 'p'], ...pairs]))}p -> x\n`];
    const [effect, expected] = [await ask(lagged, 'effect y[t-1] -> x'), await ask(plain, 'effect p -> x')];
    expect(effect.effects[0].estimate).toBeCloseTo(expected.effects[0].estimate, 10);
    expect(effect.shown).toContain(`no such past for ${rows.length - pairs.length} of ${rows.length} rows`);
    const [test, plainTest] = [await ask(lagged, 'test x _||_ y[t-1]'), await ask(plain, 'test x _||_ p')];
    expect(test.statistic).toBeCloseTo(plainTest.statistic, 8);
    expect((await ask(lagged, 'score')).rows).toBe(pairs.length);
    expect((await ask(lagged, 'fit')).summary).toContain(`${pairs.length} rows`);
  });

  it('is searched alike in any order of its rows, without its unit and time', async () => {
    const settings = { lags: 1, bootstrap: 4 };
    const { report } = await search(data(), settings);
    const other = await search(dataLine(textOf(rows.toReversed()), OPTIONS), settings);
    expect(report.graph.nodes).toEqual(['x', 'x[t-1]', 'y', 'y[t-1]']);
    expect(report.graph.edges).toContainEqual(['y[t-1]', '->', 'x']);
    expect([other.report.graph, other.report.stability]).toEqual([report.graph, report.stability]);
  });

  it('has its unit and time as variables for whoever names them', async () => {
    expect((await search(`${data()}forbid x -> when`)).graph.names).toEqual(['when', 'x', 'y']);
    expect((await ask(data(), 'table who')).total).toBe(rows.length);
    expect((await ask(data(), 'cluster 2')).columns).toEqual(['x', 'y']);
  });

  it('is resampled by whole units', async () => {
    const table = (await read(textOf(rows), { unit: 'who' })).data;
    const drawn = rowsOfUnits(unitsToDraw(table), bootstrapRows, new Random(1));
    const times = rows.map((_, row) => drawn.filter((each) => each === row).length);
    expect(new Set(rows.map(({ unit }, row) => `${unit} ${times[row]}`)).size).toBe(12);
    expect(Math.max(...times)).toBeGreaterThan(1);
    expect((await ask(`${data()}search pc (lags = 1)`, 'trust')).resampling).toBe('units');
  });

  it.each(['counting', 'em'])('teaches a lagged network only its true steps, by %s', async (method) => {
    const signs = rows.map((row) => ({ ...row, x: row.x > 0 ? 'up' : 'down' }));
    const after = signs.filter((row) => pastOf(signs, row, 1)?.x === 'up');
    const share = after.filter(({ x }) => x === 'up').length / after.length;
    const text = `${dataLine(textOf(signs), OPTIONS)}node x: up, down\nx[t-1] -> x\n`;
    const { shown } = await ask(text, `learn (prior = 0, method = ${method})`);
    expect(Number(/up: +([\d.]+)/.exec(shown.split('P(x |')[1])[1])).toBeCloseTo(share, 5);
  });
});

it.each([
  ['a,1\nb,1\na,2\nb,1', 'Both row 2 (line 3) and row 4 (line 5) have who = b and when = 1.'],
  ['a,1\na,2\na,later', 'row 3 (line 4) has "later"'],
  ['a,2021-02-27\na,2021-02-28\na,2021-02-30', 'row 3 (line 4) has "2021-02-30"'],
  ['a,13/01/2021\na,01/14/2021', 'some of its dates have the day first, and some the month'],
])('refuses the times of %j', async (rows, message) => {
  await expect(search(dataLine(`who,when\n${rows}\n`, OPTIONS))).rejects.toThrow(message);
});

it('says how it reads dates that have two readings', async () => {
  const text = csv([['when', 'x'], ...range(9).map((step) => [`03/0${step + 1}/2021`, step % 4])]);
  const { meaning, doubts } = (await read(text, { time: 'when' })).timeline();
  expect([meaning, doubts[0].message]).toEqual([
    expect.stringContaining('1 day'),
    expect.stringContaining('as month, day, year'),
  ]);
});

describe('without the options', () => {
  const timelineOf = async (names, cells, options) =>
    (await read(csv([[...names, 'x'], ...range(24).map((row) => [...cells(row), Math.sin(row)])]), options)).timeline();

  it.each([
    [['firm', 'year'], (row) => [row >> 3, 2000 + (row % 8)], 'unit = firm, time = year'],
    [['year', 'land'], (row) => [2000 + (row >> 1), row % 2 ? 'fr' : 'de'], 'unit = land, time = year'],
    [['subject_id'], (row) => [row % 6], 'unit = subject_id'],
    [['patient', 'seen'], (row) => [row % 3, day(row)], 'unit = patient, time = seen'],
    [['year'], (row) => [2000 + (row % 8)], 'year starts again'],
    [['date'], (row) => [day(row + (row > 9 ? 3 : 0))], 'in 1 place the step is not 1 day'],
    [['date'], (row) => [day((row * 7) % 24)], 'date is not in order'],
    [['t'], (row) => [50 - row], 't runs backwards'],
  ])('doubts the order of %j', async (names, cells, message) => {
    expect((await timelineOf(names, cells)).doubts).toEqual([
      { code: 'time-order', message: expect.stringContaining(message) },
    ]);
  });

  it.each([
    [['date'], (row) => [day(0, row)]],
    [['date'], (row) => [day(7 * Math.floor(row / 5) + (row % 5))]],
    [['year', 'month'], (row) => [2000 + Math.floor(row / 12), 1 + (row % 12)]],
    [['time', 'birth_year'], (row) => [(row * 7) % 24, 1950 + ((row * 5) % 11)]],
    [['law'], (row) => [row < 12 ? 'before' : 'after']],
  ])('has nothing against %j', async (names, cells) => {
    expect(await timelineOf(names, cells)).toEqual({ doubts: [] });
  });

  it('turns round a series that has the newest date first, though the dates be ignored', async () => {
    const { series, meaning } = await timelineOf(['date'], (row) => [day(-row)], { ignore: ['date'] });
    expect([series.earlier(1)[0], meaning]).toEqual([1, expect.stringContaining('runs backwards')]);
  });

  it('marks an answer whose lags run from one unit into another', async () => {
    const text = textOf(panel(new Random(3), 5, 10)).replace('when', 'year');
    const { shown, marked } = await ask(`${dataLine(text)}y[t-1] -> x`, 'effect y[t-1] -> x');
    expect([shown, marked[0].severity]).toEqual([
      expect.stringContaining('Warning: The rows look like 5 series'),
      'warning',
    ]);
  });
});

// Runs a search again on resamples of its data, drawn in the way that suits that data.
import { present, range } from '../../base/collections';
import type { Control } from '../../base/control';
import { type Moments, withRows } from '../../data/table';
import { Matrix } from '../../numeric/matrix';
import { Random } from '../../numeric/random';
import { wishartSampler } from '../../numeric/wishart';
import { bootstrapRows, countEdges, rowsOfUnits, unitsToDraw } from '../bootstrap';
import type { SearchJob, Setup } from '../job';
import type { SearchReport, SearchResult, Stability } from '../report';
import type { SearchOrigin } from '../result';
import { atEveryLag, searchOnce, setUpSearch } from '../run';
import type { Sample } from '../sample';
import type { Resampling } from './trust-report';

const RERUN_RESTARTS = 5;

/** A narrow table gets more: its restarts cost little, and each disturbs so little that five often leave it stuck. */
const RERUN_RESTARTS_TIMES_VARIABLES = 100;

type Resampler = (random: Random, control: Control) => Promise<Setup>;

export function resamplingFor({ data, method }: Sample, lags: number): Resampling {
  if (data.kind === 'matrix') return 'wishart';
  if (unitsToDraw(data)) return 'units';
  // A row that is drawn twice passes for evidence, and over the many cells of categories that adds up to false edges.
  if (method.takes !== 'numbers') return 'half-samples';
  return lags > 0 ? 'stretches' : 'bootstrap';
}

/** Half of the rows, none twice: Meinshausen and Bühlmann (2010), "Stability selection". */
export function halfOfRows(rows: number, random: Random): Int32Array {
  const chosen = random.shuffle(range(rows)).slice(0, Math.ceil(rows / 2));
  return Int32Array.from(chosen).sort();
}

export function stretchLength(rows: number): number {
  return Math.ceil(Math.cbrt(rows));
}

/**
 * Stretches of consecutive rows keep the dependence that the lags leave: Politis and Romano (1992), "A circular
 * block-resampling procedure for stationary data". A lagged row holds its own past, so the joins do no harm.
 */
export function stretchesOfRows(rows: number, random: Random): Int32Array {
  const length = stretchLength(rows);
  const starts = range(Math.ceil(rows / length)).map(() => random.below(rows));
  return new Int32Array(rows).map((_, row) => (starts[Math.floor(row / length)] + (row % length)) % rows).sort();
}

const ROW_DRAWS = { bootstrap: bootstrapRows, 'half-samples': halfOfRows, stretches: stretchesOfRows };

function matrixResampler(job: SearchJob, data: Moments): Resampler | undefined {
  const draw = wishartSampler(data.correlations, data.rows - 1);
  if (!draw) return undefined;
  return (random, control) => {
    const covariances = draw(random);
    const scales = range(covariances.size).map((variable) => Math.sqrt(covariances.at(variable, variable)));
    const correlationOf = (a: number, b: number): number =>
      a === b ? 1 : covariances.at(a, b) / (scales[a] * scales[b]);
    const correlations = Matrix.symmetric(covariances.size, correlationOf);
    const deviations = data.deviations.map((deviation, variable) => deviation * scales[variable]);
    const dataset = { ...present(job.dataset), data: { ...data, correlations, deviations } };
    return setUpSearch({ ...job, dataset }, control);
  };
}

function resamplerFor({ job, setup }: SearchOrigin, resampling: Resampling): Resampler | undefined {
  const { data } = present(setup.sample);
  if (data.kind === 'matrix') return matrixResampler(job, data);
  if (resampling === 'wishart') return undefined;
  const units = unitsToDraw(data);
  return async (random, control) => {
    const rows =
      resampling === 'units'
        ? rowsOfUnits(present(units), halfOfRows, random)
        : ROW_DRAWS[resampling](data.rows, random);
    return present(await setup.on?.(withRows(data, rows), control));
  };
}

/** A rerun begins afresh and has a seed of its own, or it would repeat the search's own mistakes and seem to confirm them. */
function rerunOf(job: SearchJob, { settings, graph }: SearchReport, random: Random): SearchJob {
  const enough = Math.max(RERUN_RESTARTS, Math.ceil(RERUN_RESTARTS_TIMES_VARIABLES / graph.nodes.length));
  const restarts = Math.min(enough, Number(settings.restarts ?? Infinity));
  return { ...job, settings: { ...job.settings, restarts, seed: random.below(2 ** 30) } };
}

/** Each rerun has the search's timeout to itself, and the first to pass it is the last. A singular matrix has none. */
export async function resample(
  { knowledge, report }: SearchResult,
  origin: SearchOrigin,
  { resamples, seed, resampling }: { resamples: number; seed: number; resampling: Resampling },
  control: Control,
): Promise<Stability | undefined> {
  const resampler = resamplerFor(origin, resampling);
  if (!resampler) return undefined;
  const { lags, timeout } = report.settings;
  return countEdges(range(resamples), control, async (number, quiet) => {
    const random = new Random(seed, number);
    const setup = await resampler(random, quiet);
    const job = rerunOf(origin.job, report, random);
    const graph = await searchOnce(job, setup, knowledge, quiet.within(timeout));
    return graph && atEveryLag(graph, lags).edges;
  });
}

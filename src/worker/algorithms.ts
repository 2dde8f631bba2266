// Runs one search job by its algorithm, with any resamples.

import { range } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { grouped } from '../base/wording';
import type { Dataset } from '../data/table';
import { withRows } from '../data/table';
import type { KnowledgeRule } from '../graph/knowledge';
import type { Edge } from '../graph/marks';
import { casesOfTable } from '../model/cases';
import { tableOf } from '../questions/data/columns';
import { oracleOf } from '../questions/oracle';
import { Subject } from '../questions/subject';
import { blockSample, setUpBlocks } from '../search/block-setup';
import { bootstrap, resamplesOf } from '../search/bootstrap';
import type { InstanceValues } from '../search/ges/score-search';
import { runScoreSearch } from '../search/ges/score-search';
import { runPc, searchPc } from '../search/pc/pc';
import type { SearchResult } from '../search/report';
import type { Sample } from '../search/sample';
import { prepareSample } from '../search/sample';
import { scoreSample } from '../search/scores/score-setup';
import type { Backends, TestSetup } from '../search/test-setup';
import { setUpOracle, setUpTest } from '../search/test-setup';
import type { SearchJob } from './searches';

/** The edges for one resample, or nothing if the deadline cut it short. */
type Resampler = (resample: Sample, control: Control) => Promise<readonly Edge[] | undefined>;

async function addStability(
  { report }: SearchResult,
  sample: Sample | undefined,
  resampler: Resampler,
  control: Control,
): Promise<void> {
  const { settings } = report;
  if (settings.bootstrap === 0) return;
  const started = performance.now();
  report.stability = await bootstrap(sample, settings, control, resampler);
  report.seconds.bootstrap = (performance.now() - started) / 1000;
  const [done, wanted] = [report.stability.resamples.length, resamplesOf(settings).length];
  if (done === wanted) return;
  report.ending = 'timeout';
  report.warnings.push(`The time ran out after ${done} of ${wanted} resamples.`);
}

export async function setUpJob(
  { model, settings, table }: SearchJob,
  backends: Backends,
  control: Control,
): Promise<TestSetup> {
  if (!table) return setUpOracle(oracleOf(Subject.ofModel(model)));
  if (model.blocks.length === 0) return setUpTest(prepareSample(table.dataset, settings), settings, backends, control);
  if (settings.test !== 'auto' || settings.lags > 0)
    throw new Fault(
      'bad-option',
      'A search over blocks uses the rank test, without lags. Drop the option, or the block lines.',
    );
  return setUpBlocks(blockSample(table.dataset, model.blocks, settings), model.blocks, settings, backends, control);
}

export async function searchByTests(
  { model, settings }: SearchJob,
  setup: TestSetup,
  rules: readonly KnowledgeRule[],
  backends: Backends,
  control: Control,
  started: number,
): Promise<SearchResult> {
  const result = await runPc(setup, rules, settings, control, started);
  const resampler: Resampler = async (resample, quiet) => {
    const own = await (setup.blocks
      ? setUpBlocks(resample, model.blocks, settings, backends, quiet)
      : setUpTest(resample, settings, backends, quiet));
    try {
      const { graph, skeleton } = await searchPc(own, result.knowledge, settings, quiet);
      return skeleton.ending === 'timeout' ? undefined : graph.edges;
    } finally {
      own.test.dispose();
    }
  };
  await addStability(result, setup.sample, resampler, control);
  return result;
}

/** An instance from the data itself is left out of the rows that it is compared with. */
function instanceAndRest(
  { settings, instanceCases }: SearchJob,
  dataset: Dataset,
): { instance: InstanceValues; rest: Dataset } {
  const table = tableOf(dataset, 'A search for one instance');
  const cases = instanceCases ?? casesOfTable(table);
  const row = settings.row ?? (instanceCases ? 1 : 0);
  if (row < 1 || row > cases.rows)
    throw new Fault('bad-option', `Choose the instance with the option row, from 1 to ${grouped(cases.rows)}.`);
  const instance = new Map(cases.names.map((name, column) => [name, cases.cell(row - 1, column)]));
  return {
    instance,
    rest: instanceCases ? dataset : { ...dataset, data: withRows(table, range(table.rows).toSpliced(row - 1, 1)) },
  };
}

export async function searchByScore(
  job: SearchJob,
  rules: readonly KnowledgeRule[],
  backends: Backends,
  control: Control,
): Promise<SearchResult> {
  const { model, settings, table } = job;
  const { algorithm, score } = settings;
  const obstacle = !table ? 'the oracle' : settings.lags > 0 ? 'lags' : model.blocks.length > 0 ? 'blocks' : undefined;
  if (obstacle || !table) throw new Fault('bad-option', `Only pc can search with ${obstacle}; ${algorithm} cannot.`);
  if (algorithm === 'instance' && (score === 'gaussian-bic' || score === 'mixed-bic'))
    throw new Fault(
      'bad-option',
      'A search for one instance takes every column as categories, so its score is bdeu or bic.',
    );
  const { instance = undefined, rest } =
    algorithm === 'instance' ? instanceAndRest(job, table.dataset) : { rest: table.dataset };
  const sample = scoreSample(rest, instance ? { ...settings, score: 'bdeu' } : settings);
  const result = await runScoreSearch(
    instance ? { ...sample, reason: 'an instance is a level of each column' } : sample,
    rules,
    settings,
    instance,
    backends,
    control,
  );
  const resampler: Resampler = async (resample, quiet) => {
    const { report } = await runScoreSearch(resample, rules, settings, instance, backends, quiet);
    return report.ending === 'timeout' ? undefined : report.graph.edges;
  };
  await addStability(result, sample, resampler, control);
  return result;
}

// Runs any algorithm: refuses what it cannot take, binds the knowledge, adds the resamples and writes the report.
import { present, take } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { messagesOf, type Notice, noticeIf } from '../base/notice';
import { joined } from '../base/wording';
import type { Table } from '../data/table';
import { Knowledge } from '../graph/knowledge';
import { presentRules, repeated } from '../graph/lags';
import type { Edge } from '../graph/marks';
import { MixedGraph } from '../graph/mixed-graph';
import { ALGORITHMS } from './algorithms/algorithms';
import type { Feature, Finding } from './algorithms/definition';
import { bootstrap, resamplesOf } from './bootstrap';
import { ignoredOptionNotices } from './ignored-options';
import type { SearchJob, Setup } from './job';
import { bindKnowledge } from './knowledge';
import { type SearchReport, type SearchResult, validityOf } from './report';
import { resultOf } from './result';
import { algorithmNamed } from './settings';

const CONFLICTS_REPORTED = 200;

export function refuseUnsupported({
  settings,
  dataset,
  blocks,
  rules,
}: Pick<SearchJob, 'settings' | 'dataset' | 'blocks' | 'rules'>): void {
  const { name, supports } = algorithmNamed(settings.algorithm);
  const features: [Feature, isUsed: boolean, spoken: string][] = [
    ['oracle', !dataset, 'the oracle'],
    ['lags', settings.lags > 0, 'lags'],
    ['blocks', blocks.length > 0, 'blocks'],
    ['knowledge', rules.length > 0, 'knowledge'],
  ];
  for (const [feature, isUsed, spoken] of features) {
    if (!isUsed || supports.includes(feature)) continue;
    const able = ALGORITHMS.filter((other) => other.supports.includes(feature)).map((other) => other.name);
    throw new Fault('bad-option', `Only ${joined(able)} can search with ${spoken}; ${name} cannot.`);
  }
}

/** The test or score that the job's algorithm needs. The caller must dispose of it. */
export function setUpSearch(job: SearchJob, control: Control): Promise<Setup> {
  refuseUnsupported(job);
  return algorithmNamed(job.settings.algorithm).needs.setUp(job, control);
}

function find({ settings }: SearchJob, setup: Setup, knowledge: Knowledge, control: Control): Promise<Finding> {
  return algorithmNamed(settings.algorithm).search({ setup, knowledge, settings, control });
}

/** Searches on a set-up that is then disposed of. Gives nothing if the deadline cut the search short. */
export async function searchOnce(
  job: SearchJob,
  setup: Setup,
  knowledge: Knowledge,
  control: Control,
): Promise<MixedGraph | undefined> {
  try {
    const { graph, ending } = await find(job, setup, knowledge, control);
    return ending === 'timeout' ? undefined : graph;
  } finally {
    setup.dispose();
  }
}

/** A finding's graph with its edges at every lag. */
export function atEveryLag(graph: MixedGraph, lags: number): MixedGraph {
  return lags > 0 ? new MixedGraph(repeated(graph.toJSON(), { lags, initial: 1 })) : graph;
}

async function addStability(
  { report, knowledge }: SearchResult,
  job: SearchJob,
  setup: Setup,
  control: Control,
): Promise<Notice[]> {
  const edgesIn = async (resample: Table, quiet: Control): Promise<readonly Edge[] | undefined> => {
    const graph = await searchOnce(job, present(await setup.on?.(resample, quiet)), knowledge, quiet);
    return graph?.edges;
  };
  const started = performance.now();
  const distinctRows = setup.sample?.method.needsDistinctRows ?? false;
  report.stability = await bootstrap(setup.sample?.data, job.settings, control, edgesIn, distinctRows);
  report.seconds.bootstrap = (performance.now() - started) / 1000;
  const [done, wanted] = [report.stability.resamples.length, resamplesOf(job.settings).length];
  if (done < wanted) report.ending = 'timeout';
  const once = `The ${setup.name} test would take a repeated row for a dependence, so a resample holds each drawn row once. That is about 63% of the rows, in which weak edges are found less often.`;
  return [
    ...noticeIf(distinctRows, 'assumed', once),
    ...noticeIf(done < wanted, 'timed-out', `The time ran out after ${done} of ${wanted} resamples.`),
  ];
}

/** `started` is when work on the loaded table began. */
export async function runSearch(
  job: SearchJob,
  setup: Setup,
  control: Control,
  started: number,
): Promise<SearchResult> {
  const { settings } = job;
  const { lags } = settings;
  // A kept set-up has not seen this job's knowledge.
  refuseUnsupported(job);
  const { title, needs, options, gives, stated = [] } = algorithmNamed(settings.algorithm);
  const knowledge = bindKnowledge(setup.variables, job.rules, lags);
  const finding = await find(job, setup, knowledge, control);
  const graph = atEveryLag(finding.graph, lags);
  const { reasons, facts, notices: own = [] } = finding.explain(graph);

  const knowledgeOfPresent = lags > 0 ? new Knowledge(setup.variables, presentRules(knowledge.rules)) : knowledge;
  const validity = facts?.validity ?? validityOf(finding.graph, knowledgeOfPresent);
  const { backend, reason: backendReason } = setup.backend();
  const ended = performance.now();
  const { skeletonEnded = ended } = finding;
  const report: SearchReport = {
    graph: graph.toJSON(),
    ambiguous: [],
    validity,
    conflicts: take(reasons.conflicts?.() ?? [], CONFLICTS_REPORTED).items,
    conflictCount: 0,
    ending: finding.ending,
    method: {
      title,
      by: needs.kind,
      gives,
      usesAlpha: 'alpha' in options && !setup.idle.includes('alpha'),
      stated: stated.filter((key) => !setup.idle.includes(key)),
    },
    test: setup.name,
    testReason: setup.reason,
    rows: setup.sample?.data.rows ?? 0,
    untestable: 0,
    backend,
    backendReason,
    settings,
    blocks: setup.blocks,
    levels: [],
    warnings: [],
    notices: [],
    seconds: { read: 0, skeleton: (skeletonEnded - started) / 1000, orient: (ended - skeletonEnded) / 1000 },
    ...facts,
  };
  const result = resultOf(report, graph, knowledge, reasons);
  const ofResamples = settings.bootstrap > 0 ? await addStability(result, job, setup, control) : [];
  // The GPU may have been lost in a resample.
  const last = setup.backend();
  if (last.backend !== backend) [report.backend, report.backendReason] = [last.backend, last.reason];
  const wantedGpu = 'backend' in needs.options && settings.backend === 'gpu';
  report.notices = [
    ...job.notices(setup.variables),
    ...job.given.flatMap((key) => ignoredOptionNotices(key, settings, setup)),
    ...(setup.sample?.notices ?? []),
    ...noticeIf(
      wantedGpu && last.backend === 'cpu',
      'not-on-gpu',
      `The GPU was asked for, but the CPU ran. ${last.reason}`,
    ),
    ...own,
    ...ofResamples,
  ];
  report.warnings = messagesOf(report.notices);
  return result;
}

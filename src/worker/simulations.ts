// Simulated rows as a file, as a table for a search, and as plots.

import { range } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell, splitLag } from '../base/names';
import { counted, grouped } from '../base/wording';
import { isConstant } from '../data/checks';
import type { Column, Table } from '../data/table';
import { MISSING_CODE, withRows } from '../data/table';
import type { Source } from '../formats/open';
import { directedCycle } from '../graph/cycles';
import { Knowledge } from '../graph/knowledge';
import { forbiddenEdges, missingEdges } from '../graph/knowledge-checks';
import { isLatestCopy, presentRules, repeated } from '../graph/lags';
import type { GraphData } from '../graph/marks';
import { MixedGraph } from '../graph/mixed-graph';
import { patternOf } from '../graph/pattern';
import { check } from '../language/check';
import type { Model } from '../model/model';
import { error } from '../model/problem';
import type { Plots } from '../picture/plots';
import { histogramOf, scatterOf } from '../picture/plots';
import type { PlotRequest } from '../protocol/jobs';
import { tableOf } from '../questions/data/columns';
import type { SimulateOptions } from '../questions/simulation';
import { simulate, simulatedText } from '../questions/simulation';
import { Subject } from '../questions/subject';
import type { Session } from './session';
import { refuseErrors, SourceFault } from './sources';
import type { LoadedTable } from './tables';

const MOST_HELD_CELLS = 200_000_000;
const PLOTTED_ROWS = 2000;
const MOST_HISTOGRAMS = 24;

/** Throws a `SourceFault` on the line of the variable that a simulation fails at. */
async function onItsLine<Result>(source: Source, work: () => Promise<Result>): Promise<Result> {
  refuseErrors(source, check(source));
  try {
    return await work();
  } catch (thrown) {
    const { equations, parameters, variables } = source.model;
    const [name] = thrown instanceof Fault ? thrown.nodes : [];
    const place = equations.get(name) ?? parameters.get(name) ?? variables.get(name);
    throw thrown instanceof Fault && place
      ? new SourceFault(source, [error(thrown.code, place.span, thrown.message)])
      : thrown;
  }
}

/** Hands the text to `write` as it is made, and gives the warnings. */
export function streamSimulation(
  session: Session,
  source: Source,
  options: SimulateOptions,
  asCaseFile: boolean,
  write: (text: AsyncIterable<string>) => Promise<void>,
  control: Control,
): Promise<string[]> {
  return onItsLine(source, async () => {
    const simulated = await simulate(session.context(source, control), options);
    await write(simulatedText(simulated, control, asCaseFile));
    return simulated.warnings();
  });
}

export function simulatedTable(
  session: Session,
  source: Source,
  options: SimulateOptions,
  control: Control,
): Promise<{ table: Table; warnings: string[] }> {
  return onItsLine(source, async () => {
    const { names, states, rows, blocks, warnings } = await simulate(session.context(source, control), options);
    if (rows * names.length > MOST_HELD_CELLS)
      throw new Fault(
        'too-large',
        `At most ${grouped(MOST_HELD_CELLS)} simulated values are held at once. Take fewer rows, or write them to a file.`,
      );
    const all = names.map(() => new Float64Array(rows));
    let done = 0;
    for (const columns of blocks) {
      for (const [index, column] of columns.entries()) all[index].set(column, done);
      done += columns[0].length;
      await control.pause();
    }
    const columns = names.map((name, index): Column => {
      const levels = states?.[index];
      if (levels && levels.length >= MISSING_CODE)
        throw new Fault(
          'too-many-levels',
          `${spell(name)} has too many states to be held as a column. Write the rows to a file.`,
        );
      return levels
        ? { type: 'discrete', name, levels, codes: Uint8Array.from(all[index]), missing: 0 }
        : { type: 'continuous', name, values: all[index], missing: 0 };
    });
    return { table: { kind: 'table', rows, columns }, warnings: warnings() };
  });
}

export async function simulatedInput(
  session: Session,
  source: Source,
  options: SimulateOptions,
  control: Control,
): Promise<LoadedTable> {
  const { table } = await simulatedTable(session, source, options, control);
  const unsearchable = new Map(table.columns.filter(isConstant).map(({ name }) => [name, 'it is constant']));
  return {
    dataset: { data: withRows(table, range(table.rows)), leftOut: new Map(), unsearchable, notices: [] },
    path: source.path,
    stamp: '',
    key: JSON.stringify([source.text, options]),
  };
}

/** What a search should find: the CPDAG of the searched variables under the knowledge, or where they have none, their edges. */
export function truthOf(model: Model, searched: readonly string[]): GraphData {
  const subject = Subject.ofModel(model);
  const { window } = subject.drawn;
  const graph = subject.graph.subgraph(searched.filter((name) => subject.graph.has(name)));
  const hidesCause = subject.graph.edges.some(([from, , to]) => !graph.has(from) && graph.has(to));
  if (hidesCause || !graph.hasOnly('->') || directedCycle(graph)) return graph.toJSON();
  const knowledge = new Knowledge(graph.names, presentRules(subject.drawn.knowledge.rules));
  const present = new MixedGraph({ nodes: graph.names, edges: graph.edges.filter((edge) => isLatestCopy(edge)) });
  const respected = forbiddenEdges(present, knowledge).length + missingEdges(present, knowledge).length === 0;
  const pattern = {
    nodes: graph.names,
    edges: patternOf(present, 'dag', respected ? knowledge : undefined).edges(graph.names),
  };
  return window ? repeated(pattern, window) : pattern;
}

export async function plotsOf(
  session: Session,
  source: Source,
  { from, pair }: PlotRequest,
  control: Control,
): Promise<Plots> {
  const table =
    from === 'data'
      ? tableOf((await session.table(source, control)).dataset, 'A plot')
      : (await simulatedTable(session, source, { rows: PLOTTED_ROWS, seed: from, latents: true }, control)).table;
  const [x, y] = (pair ?? []).map((name) => table.columns.find((column) => column.name === splitLag(name).base));
  const shown = [...new Set([x, y, ...table.columns])]
    .filter((column) => column !== undefined)
    .slice(0, MOST_HISTOGRAMS);
  return {
    caption: `${counted(table.rows, 'row')} ${from === 'data' ? `of ${source.model.data?.path}` : `simulated with seed ${from}`}${shown.length < table.columns.length ? `; ${shown.length} of ${grouped(table.columns.length)} variables are shown` : ''}.`,
    histograms: shown.map(histogramOf),
    scatter:
      pair && x && y
        ? scatterOf(x, y, table.rows, Math.max(0, splitLag(pair[0]).lag - splitLag(pair[1]).lag))
        : undefined,
  };
}

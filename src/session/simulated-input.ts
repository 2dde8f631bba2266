// Simulated rows in the place of a file's data, and the truth that a search of them is held to.

import { range } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spellList } from '../base/names';
import { type Notice, noticeIf } from '../base/notice';
import { counted } from '../base/wording';
import { checkTable, isConstant } from '../data/checks';
import { withRows } from '../data/table';
import type { Source } from '../formats/open';
import type { GraphData } from '../graph/marks';
import type { Model } from '../model/model';
import { worldOf } from '../model/simulated-world';
import type { SimulateOptions } from '../questions/simulation';
import type { ResultKind } from '../search/report';
import { truthIn } from '../search/truth';
import type { SearchedTable } from './search-input';
import { type Simulator, simulatedTable } from './simulations';

export async function simulatedInput(
  session: Simulator,
  source: Source,
  options: SimulateOptions,
  gives: ResultKind,
  control: Control,
): Promise<SearchedTable> {
  const { table, notices: ofRows } = await simulatedTable(session, source, { latents: false, ...options }, control);
  // This drops the states that no row has.
  const data = withRows(table, range(table.rows));
  const constant = data.columns.filter(isConstant).map(({ name }) => name);
  const fixed = `${spellList(constant)} came out constant in the ${counted(table.rows, 'simulated row')}`;
  if (constant.length > 0 && data.columns.length - constant.length < 2)
    throw new Fault(
      'too-few-columns',
      `${fixed}, and a search needs two variables that vary. Change the model, or take more rows.`,
      constant,
    );
  const { notices } = checkTable(
    { ...data, columns: data.columns.filter((column) => !isConstant(column)) },
    { kind: 'table' },
  );
  const determined = notices.some(({ code }) => code === 'repeated-column' || code === 'collinear-columns');
  return {
    dataset: {
      data,
      leftOut: new Map(),
      unsearchable: new Map(constant.map((name) => [name, 'it is constant'])),
      notices: [],
    },
    path: source.path,
    stamp: '',
    key: JSON.stringify([source.text, options]),
    noticesFor: (searched) => [
      ...ofRows,
      ...noticeIf(
        constant.length > 0,
        'constant-column',
        `${fixed}. The search leaves out what is constant, and can find none of its edges.`,
      ),
      ...noticeIf(
        determined,
        'collinear-columns',
        'Some simulated columns follow exactly from others, which misleads tests and scores. Give each equation a noise term.',
      ),
      ...notesOnTruth(source.model, searched, gives).map((message): Notice => ({ code: 'assumed', message })),
    ],
  };
}

/** What a search should find among the variables that the model shows, those that came out constant included. */
export function truthOf(model: Model, searched: readonly string[], gives: ResultKind): GraphData {
  return truthIn(worldOf(model, searched), gives).graph;
}

function notesOnTruth(model: Model, searched: readonly string[], gives: ResultKind): string[] {
  const world = worldOf(model, searched);
  const { kind } = truthIn(world, gives);
  const reach = world.window ? ', as far back as the lags reach' : '';
  const hidden = `The model has causes that the search cannot see, or findings that select the rows. It is compared by the edges that these leave among the searched variables${reach}`;
  // FCI takes no lags.
  const pointer = gives === 'cpdag' && !world.window ? ' `search fci` allows for hidden causes and selection.' : '';
  return {
    class: [],
    projected: [`${hidden}, which need not be direct causes.${pointer}`],
    ancestral: [`${hidden}. The search assumes a DAG, and may not find them all even with perfect tests.${pointer}`],
    pag: [`${hidden}, with the marks that perfect tests would give them: its PAG.`],
    'too-large': [
      'The model has causes that the search cannot see, and is too large to work out the edges that they leave. It is compared by the drawn edges among the searched variables, so an edge may be right and yet count as extra.',
    ],
    drawn: [
      'The model has a feedback loop, and the search assumes none. It is compared with the edges as they are drawn, which even perfect tests may not find.',
    ],
  }[kind];
}

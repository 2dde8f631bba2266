import { resolve } from 'node:path';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { claimName, spellList } from '../base/names';
import { casesText, isCaseFile } from '../formats/netica/cases';
import type { Source } from '../formats/open';
import { casesOfTable } from '../model/cases';
import type { AskLine } from '../model/question-call';
import { answerLine } from '../questions/ask';
import { tableOf } from '../questions/data/columns';
import { besideFile, writeAtomically } from './files';
import type { Session } from './session';

/** Writes the data with one more column, which holds each row's cluster from a `cluster` question. */
export async function saveClusters(
  session: Session,
  source: Source,
  line: AskLine,
  path: string,
  control: Control,
): Promise<string[]> {
  if (line.call.name !== 'cluster' || line.call.options.over === 'variables')
    throw new Fault('bad-question', 'Only clusters of rows can be saved as a column. Ask as in: cluster 3');
  const context = session.context(source, control);
  const { answer, problem } = await answerLine(line, context);
  if (!answer) throw new Fault(problem?.code ?? 'bad-question', problem?.message ?? '');
  const dataset = await context.engine.dataset();
  if (resolve(path) === besideFile(source.path, source.model.data?.path ?? ''))
    throw new Fault(
      'cannot-write',
      'That is the data file itself, and the copy would lack its comments and ids. Choose another name.',
    );
  const cases = casesOfTable(tableOf(dataset, 'This'));
  const labels = new Map(
    (answer.json as { clusters: number[][] }).clusters.flatMap((rows, index) =>
      rows.map((row) => [row - 1, String(index + 1)]),
    ),
  );
  const names = [...cases.names, claimName('cluster', new Set(cases.names))];
  const cell = (row: number, column: number): string | undefined =>
    column < cases.names.length ? cases.cell(row, column) : labels.get(row);
  await writeAtomically(path, casesText({ names, rows: cases.rows, cell }, isCaseFile(path)));
  return dataset.leftOut.size > 0
    ? [`The copy has the same rows in the same order, without ${spellList([...dataset.leftOut.keys()])}.`]
    : [];
}

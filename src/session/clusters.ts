import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { isCaseFile } from '../formats/netica/cases';
import type { Source } from '../formats/open';
import type { AskLine } from '../model/question-call';
import { answerLine } from '../questions/ask';
import type { FileContent } from './files';
import { refuseOverwritingInputs } from './overwriting';
import type { Session } from './session';
import { tableCopy } from './table-copy';

/** The data with one more column, which holds each row's cluster from a `cluster` question. It is to lie at `path`. */
export async function clusteredCopy(
  session: Session,
  source: Source,
  line: AskLine,
  path: string,
  control: Control,
): Promise<FileContent> {
  if (line.call.name !== 'cluster' || line.call.options.over === 'variables')
    throw new Fault('bad-question', 'Only clusters of rows can be saved as a column. Ask as in: cluster 3');
  await refuseOverwritingInputs(source, path);
  const table = await session.table(source, control);
  const { answer, problem } = await answerLine(line, session.context(source, control));
  if (!answer) throw new Fault(problem?.code ?? 'bad-question', problem?.message ?? '');
  for (const { code, message } of answer.notices ?? []) session.remarksOn(source).say(code, message);
  // The question was checked above to be `cluster` over rows, whose JSON lists each cluster's rows from 1.
  const { clusters } = answer.json as { clusters: number[][] };
  // The copies of a counted row are one point, and so are in one cluster.
  const inFile = (row: number): number => table.dataset.counts?.origins?.[row] ?? row;
  const labels = new Map(clusters.flatMap((rows, index) => rows.map((row) => [inFile(row - 1), String(index + 1)])));
  const written = await session.tables.loadAsWritten(table.path, source.model.data?.options ?? {}, control);
  const plan = { asCaseFile: isCaseFile(path), added: { name: 'cluster', cell: (row: number) => labels.get(row) } };
  return tableCopy(session, source, written, plan, control);
}

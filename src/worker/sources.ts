// Model files: opening them, and refusing those with errors.
import { Fault } from '../base/fault';
import { LineIndex } from '../base/text';
import type { Format } from '../formats/format';
import { openSource, type Source } from '../formats/open';
import { check } from '../language/check';
import type { Model } from '../model/model';
import { error, type Problem } from '../model/problem';
import { QUESTIONS } from '../questions/questions';
import { besideFile, type Files } from './files';

/** A model file that has errors. */
export class SourceFault extends Fault {
  constructor(
    readonly source: Source,
    readonly problems: readonly Problem[],
  ) {
    const [{ code, span, message }] = problems;
    super(
      code,
      source.text
        ? `${source.path}, line ${new LineIndex(source.text).position(span.start).line + 1}: ${message}`
        : message,
    );
  }
}

export function refuseErrors(source: Source, problems: readonly Problem[]): void {
  const errors = problems.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new SourceFault(source, errors);
}

/** Opens the files that models name. Their own attachments are not followed, so files may attach each other. */
export class Sources {
  private readonly opened = new Map<string, { stamp: string; model: Model }>();

  constructor(readonly files: Files) {}

  async open(path: string, format?: Format | 'causal'): Promise<Source> {
    return openSource(path, await this.files.open(path), QUESTIONS, format);
  }

  /** The model in another file, which must have no errors. */
  async model(from: Source, relativePath: string): Promise<Model> {
    const path = besideFile(from.path, relativePath);
    const stamp = await this.files.stamp(path);
    const known = this.opened.get(path);
    if (known?.stamp === stamp) return known.model;
    const source = await this.open(path);
    if (source.text === '' && source.model.data)
      throw new Fault('bad-file', `${path} is in no format that holds a graph or knowledge.`);
    refuseErrors(source, check(source));
    if (this.opened.size >= 16) this.opened.clear();
    this.opened.set(path, { stamp, model: source.model });
    return source.model;
  }

  /** The attached graphs and knowledge files that cannot be used. */
  async linkProblems(source: Source): Promise<Problem[]> {
    const { attachments, searches } = source.model;
    const links = [
      ...attachments.map(({ path, pathSpan }) => ({ path, span: pathSpan })),
      ...searches.flatMap(({ settings: { knowledge }, span }) =>
        knowledge === undefined ? [] : { path: knowledge, span },
      ),
    ];
    const problems: Problem[] = [];
    for (const { path, span } of links) {
      await this.model(source, path).catch((thrown: unknown) => {
        if (!(thrown instanceof Fault)) throw thrown;
        problems.push(error(thrown.code, span, thrown.message));
      });
    }
    return problems;
  }
}

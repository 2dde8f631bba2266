import { resolve } from 'node:path';
import type { DataOptions } from '../data/options';
import type { Source } from '../formats/open';
import { check } from '../language/check';
import type { Session } from '../worker/session';
import { refuseErrors } from '../worker/sources';

/** Flags override the options of the file's `data` line. */
export async function openWithData(session: Session, file: string, data: DataOptions = {}): Promise<Source> {
  const source = await session.sources.open(resolve(file));
  if (source.model.data) Object.assign(source.model.data.options, data);
  return source;
}

/** Throws a `SourceFault` if the model has errors. */
export async function openChecked(session: Session, file: string, data?: DataOptions): Promise<Source> {
  const source = await openWithData(session, file, data);
  refuseErrors(source, check(source));
  return source;
}

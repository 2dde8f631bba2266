import type { Control } from '../base/control';
import type {
  Backend,
  BackendReport,
  CorrelationKernels,
  FullBackend,
  NumericInput,
  WorkKind,
} from '../compute/backend';
import { type Data, numbersIn } from '../data/table';

/** Where a test or a score may run. */
export interface Backends {
  /** `work` is the job's size in multiply-adds. */
  best(kind: WorkKind, work: number, control: Control): Promise<Backend>;
  cpu(why: string): FullBackend;
}

export function onOneThread(what: string): () => BackendReport {
  return () => ({ backend: 'cpu', reason: `One thread: ${what} has no kernel.` });
}

export function numericInput(data: Data): NumericInput {
  return data.kind === 'matrix' ? data : { rows: data.rows, columns: numbersIn(data) };
}

/** The caller must dispose of them. Half-made correlations are of no use, so a deadline does not cut this short. */
export function cpuCorrelations(
  input: NumericInput,
  backends: Backends,
  control: Control,
): Promise<CorrelationKernels> {
  return backends.cpu('').correlations(input, control.withoutDeadline());
}

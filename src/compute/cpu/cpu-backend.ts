import type { Control } from '../../base/control';
import type {
  BackendReport,
  ColumnInput,
  CorrelationNeed,
  CountInput,
  FullBackend,
  Kernels,
  NumericInput,
  RegressionInput,
} from '../backend';
import { CpuCorrelations } from './correlations';
import { CpuCounts } from './counts';
import type { Resources } from './loaded';
import { CpuNonlinear } from './nonlinear';
import { CpuRegressions } from './regressions';
import { CpuTestwise } from './testwise';

/** Frees the kernels' memory if they cannot be made ready. */
export async function prepared<Loaded extends Kernels>(
  kernels: Loaded,
  prepare: (kernels: Loaded) => Promise<void>,
): Promise<Loaded> {
  try {
    await prepare(kernels);
    return kernels;
  } catch (error) {
    kernels.dispose();
    throw error;
  }
}

export class CpuBackend implements FullBackend {
  constructor(
    private readonly resources: Resources,
    private readonly reason: string,
  ) {}

  correlations(input: NumericInput, control: Control, need: CorrelationNeed = 'all'): Promise<CpuCorrelations> {
    if (need === 'some') return this.deferredCorrelations(input, control);
    return prepared(new CpuCorrelations(this.resources, input), (kernels) => kernels.load(control));
  }

  deferredCorrelations(input: NumericInput, control: Control): Promise<CpuCorrelations> {
    return prepared(new CpuCorrelations(this.resources, input), (kernels) => kernels.loadLazily(control));
  }

  testwise(input: ColumnInput, control: Control): Promise<CpuTestwise> {
    return prepared(new CpuTestwise(this.resources, input), (kernels) => kernels.load(control));
  }

  regressions(input: RegressionInput, control: Control): Promise<CpuRegressions> {
    return prepared(new CpuRegressions(this.resources, input), (kernels) => kernels.load(control));
  }

  nonlinear(input: RegressionInput, control: Control): Promise<CpuNonlinear> {
    return prepared(new CpuNonlinear(this.resources, input), (kernels) => kernels.load(control));
  }

  counts(input: CountInput, control: Control): Promise<CpuCounts> {
    return prepared(new CpuCounts(this.resources, input), (kernels) => kernels.load(control));
  }

  report(): BackendReport {
    return { backend: 'cpu', reason: this.reason };
  }
}

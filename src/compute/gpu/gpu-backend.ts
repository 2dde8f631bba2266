import type { Control } from '../../base/control';
import type { Backend, BackendReport, CorrelationKernels, CountInput, Kernels, NumericInput } from '../backend';
import { countKernels, type ExactCounts, uploadTable } from './count-kernels';
import { type GpuDevice, GpuFailure } from './device';
import { GpuLevels } from './fisher-level';
import { DEEPEST_LEVEL } from './fisher-plan';
import { dependentOnGpu } from './marginal';
import { type ExactCorrelations, uploadMatrix } from './matrix';

/** The 64-bit kernels that settle close calls, and take over if the GPU fails. */
export interface ExactBackend {
  deferredCorrelations(input: NumericInput, control: Control): Promise<ExactCorrelations>;
  counts(input: CountInput, control: Control): Promise<ExactCounts>;
}

export class GpuBackend implements Backend {
  private failure?: string;

  constructor(
    private readonly devices: readonly GpuDevice[],
    private readonly cpu: ExactBackend,
    private readonly reason: string,
    private readonly onFailure: () => void = () => {},
  ) {}

  report(): BackendReport {
    if (this.failure === undefined) return { backend: 'gpu', reason: this.reason };
    return { backend: 'cpu', reason: `The search began on the GPU and went on on the CPU: ${this.failure}.` };
  }

  private async attempt<Result>(onGpu: () => Promise<Result>, onCpu: () => Promise<Result>): Promise<Result> {
    try {
      if (this.failure === undefined) return await onGpu();
    } catch (error) {
      if (!(error instanceof GpuFailure)) throw error;
      this.failure = error.message;
      this.onFailure();
    }
    return onCpu();
  }

  /** Puts the data on every device. Returns what `upload` made, and a way to free it along with `exact`. */
  private async share<Copy>(
    exact: Kernels,
    upload: (device: GpuDevice, owned: number[]) => Promise<Copy>,
  ): Promise<[Copy[], () => void]> {
    const owned = this.devices.map((): number[] => []);
    const dispose = (): void => {
      exact.dispose();
      this.devices.forEach((device, index) => {
        device.release(owned[index]);
      });
    };
    try {
      const uploads = (): Promise<Copy[]> =>
        Promise.all(this.devices.map((device, index) => upload(device, owned[index])));
      return [await this.attempt(uploads, async () => []), dispose];
    } catch (error) {
      dispose();
      throw error;
    }
  }

  async correlations(input: NumericInput, control: Control): Promise<CorrelationKernels> {
    const exact = await this.cpu.deferredCorrelations(input, control);
    const [matrices, dispose] = await this.share(exact, (device, owned) => uploadMatrix(device, exact, owned, control));
    const levels = new GpuLevels(matrices, exact);
    return {
      dispose,
      measure: (x, y, set) => exact.measure(x, y, set),
      run: (batch, work) => exact.run(batch, work),
      correlation: (x, y) => exact.correlation(x, y),
      dependentPairs: (critical, work) =>
        this.attempt(
          () => dependentOnGpu(matrices[0], exact, critical, work.control),
          () => exact.dependentPairs(critical, work),
        ),
      scan: (level, critical, work) => {
        if (level.size > DEEPEST_LEVEL) return exact.scan(level, critical, work);
        return this.attempt(
          () => levels.scan(level, critical, work),
          () => exact.scan(level, critical, work),
        );
      },
    };
  }

  async counts(input: CountInput, control: Control): Promise<Kernels> {
    const exact = await this.cpu.counts(input, control);
    const [tables, dispose] = await this.share(exact, (device, owned) => uploadTable(device, input, owned, control));
    return { ...countKernels(tables, exact, (onGpu, onCpu) => this.attempt(onGpu, onCpu)), dispose };
  }
}

import type { CountInput, Kernels } from '../backend';
import { countOnGpu, type DeviceTable } from './count-batch';

export { uploadTable } from './count-batch';

/** Does the work on the GPU, or on the CPU once the GPU has failed. */
type Attempt = <Result>(onGpu: () => Promise<Result>, onCpu: () => Promise<Result>) => Promise<Result>;

export function countKernels(
  tables: readonly DeviceTable[],
  exact: Kernels & { input: CountInput },
  attempt: Attempt,
): Omit<Kernels, 'dispose'> {
  return {
    measure: (x, y, set) => exact.measure(x, y, set),
    run: (batch, work, screening) => {
      const onCpu = (): ReturnType<Kernels['run']> => exact.run(batch, work, screening);
      return screening ? attempt(() => countOnGpu(tables, exact, batch, work, screening), onCpu) : onCpu();
    },
  };
}
